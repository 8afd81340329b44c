# A lever on a journal, with a ring that rubs. The radial force is P and the axial one N.
parameters: {a: 30 cm, r: 10 mm, r1: 12 mm, r2: 20 mm, f: 0.1, P: 200 N, N: 500 N}
solids: [0, 1]
points: {O: origin, A: O + a*x1}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: C, friction: f, radius: r, thrust: [r1, r2]}
loads:
  - {solid: 1, at: A, force: -P*y0}
  - {solid: 1, at: O, force: -N*z0}
