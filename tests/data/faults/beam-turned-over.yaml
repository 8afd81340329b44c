# A beam on a pivot and a point support. Moments about B give 700 N at A and 300 N at B.
parameters: {L: 2 m, P: 1000 N, C: 400 N.m}
solids: [0, 1]
points:
  B: origin
  A: B - L*x1
  G: B - L/2*x1
joints:
  - {type: pivot, solids: [0, 1], at: B, axis: z0}
  - {type: ponctuelle, solids: [0, 1], at: [B, A], normal: y0}
loads:
  - {solid: 1, at: G, force: -P*y0}
  - {solid: 1, torque: C*z0}
