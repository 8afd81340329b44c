parameters: {L1: 199 mm, L2: 200 mm}
solids: [0, 1, 2]
points: {O: origin, A: O + L1*x1, B: A + L2*x2}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: q1}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: q2}
