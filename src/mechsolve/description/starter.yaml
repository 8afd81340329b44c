# A slider-crank, to turn into your own mechanism. `mechsolve examples` lists others.
format: 1
name: Slider-crank

# A value with its unit, a formula of other parameters, or nothing for literal results only.
parameters:
  R: 20 mm
  L: 70 mm

# The first solid is the ground. Solid 1 has the unit vectors x1, y1 and z1.
solids: {0: frame, 1: crank, 2: rod, 3: piston}

# One point is the origin. Each other is a known point plus a vector.
points:
  O: origin
  A: O + R*x1
  B: A + L*x2

# Variables measure the second solid from the first; `from: 0` makes an angle absolute.
# A joint that slides takes two points, one of each solid.
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: beta, from: 0}
  - {type: pivot, solids: [2, 3], at: B, axis: z0}
  - {type: prismatic, solids: [0, 3], at: [O, B], axis: x0, distance: x}

# What is driven, and one rough pose, which chooses the assembly.
inputs: [alpha]
start: {alpha: 0 deg, x: 90 mm, alpha_dot: 60 tr/min}

# Your own results, which `mechsolve check` tests.
expect:
  - x = R*cos(alpha) + sqrt(L^2 - (R*sin(alpha))^2)
