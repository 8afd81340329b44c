# A motor keeps the elbow at minus half the shoulder's angle; the shoulder is free.
parameters: {J1: 1, J2: 2, m: 1, L: 1, g: 9.81}
solids: [0, 1, 2]
points: {O: origin, A: O + L*x1, B: A + L*x2}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: a}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: b, actuator: C}
gravity: -g*y0
masses: [{solid: 1, mass: m, at: A}, {solid: 2, mass: m, at: B}]
constraints: [b = -a/2]
start: {a: 0.3}
