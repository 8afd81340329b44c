# A slide and two pivots, whose reach a + b sin(q2) changes sign. P is at (0.1, 0.2, 0.58) for
# d = 0.306894, q1 = -0.818706, q2 = -0.258922, and for three other poses.
parameters: {a: 300 mm, b: 600 mm}
solids: [0, 1, 2, 3]
points: {O: origin, B: A + a*x2, P: B + b*z3}
joints:
  - {type: prismatic, solids: [0, 1], at: [O, A], axis: y0, distance: d}
  - {type: pivot, solids: [1, 2], at: A, axis: z1, angle: q1}
  - {type: pivot, solids: [2, 3], at: B, axis: y2, angle: q2}
