parameters: {L: 300 mm, Z1: 10, Z2: 100}
solids: [0, 1, 2]
points: {O: origin, M: O + 55 mm*y0, A: O + L*x2}
joints:
  - {type: pivot, solids: [0, 1], at: M, axis: z0, angle: phi}
  - {type: pivot, solids: [0, 2], at: O, axis: z0, angle: theta}
  - {type: gear, solids: [1, 2], teeth: [Z1, Z2]}
inputs: [phi]
