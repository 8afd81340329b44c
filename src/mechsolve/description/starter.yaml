# A slider-crank, to turn into your own mechanism. `mechsolve examples` lists others.
# The next line has an editor such as VS Code, with its YAML extension, complete the keys.
# yaml-language-server: $schema=mechsolve.schema.json
format: 1
name: Slider-crank

# A value with its unit, a formula of other parameters, or nothing for literal results only.
parameters:
  R: 20 mm
  L: 70 mm

# The first solid is the ground. Solid 1 has the unit vectors x1, y1 and z1.
solids: {0: frame, 1: crank, 2: rod, 3: piston}

# The vector relations of the statement, in any order. For coordinates, see `mechsolve examples benne`.
points:
  - OA = R x1
  - AB = L x2
  - OB = x x0

# Variables measure the second solid from the first; `from: 0` makes an angle absolute.
joints:
  - {type: pivot, solids: [0, 1], axis: (O, z0), angle: alpha}
  - {type: pivot, solids: [1, 2], axis: (A, z0), angle: beta, from: 0}
  - {type: pivot, solids: [2, 3], axis: (B, z0)}
  - {type: prismatic, solids: [0, 3], axis: x0, distance: x}

# What is driven, and one rough pose, which chooses the assembly.
inputs: [alpha]
start: {alpha: 0 deg, x: 90 mm, alpha_dot: 60 tr/min}

# Your own results, which `mechsolve check` tests.
expect:
  - x = R*cos(alpha) + sqrt(L^2 - (R*sin(alpha))^2)
