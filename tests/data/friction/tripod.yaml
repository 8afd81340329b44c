# A plate on three rough feet, R from its centre, under a weight W, a push P and a torque C.
# With the torque alone it needs C/(W R), and with the push alone P/W.
parameters: {R: 0.5 m, W: 300 N, C: 30 N.m, P: 0 N, f: 0.3}
solids: [0, 1]
points:
  O: [0, 0, 0]
  G: {at: [0, 0, 0], solid: 1}
  A: O + R*x0
  B: O - R/2*x0 + sqrt(3)/2*R*y0
  D: O - R/2*x0 - sqrt(3)/2*R*y0
joints:
  - {type: ponctuelle, solids: [0, 1], at: A, normal: z0, friction: f}
  - {type: ponctuelle, solids: [0, 1], at: B, normal: z0, friction: f}
  - {type: ponctuelle, solids: [0, 1], at: D, normal: z0, friction: f}
loads:
  - {solid: 1, at: G, force: -W*z0 + P*x0, torque: C*z0}
