# A crank and rocker of three uniform rods, under their weight.
parameters: {a: 0.1, b: 0.4, c: 0.3, d: 0.35, m1: 1, m2: 2, m3: 1.5, g: 9.81}
solids: [0, 1, 2, 3]
points: {O: origin, A: O + a*x1, C: O + d*x0, B: [A + b*x2, C + c*x3]}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: beta, from: 0}
  - {type: pivot, solids: [0, 3], at: C, axis: z0, angle: gamma}
  - {type: pivot, solids: [2, 3], at: B, axis: z0}
gravity: -g*y0
masses: [{solid: 1, mass: m1, rod: [O, A]}, {solid: 2, mass: m2, rod: [A, B]}, {solid: 3, mass: m3, rod: [C, B]}]
start: {alpha: 1, gamma: 1.3}
