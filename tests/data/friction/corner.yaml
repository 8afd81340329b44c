# A cylinder in a rough corner, under a torque. It slips at C = W R f (1 + f)/(1 + f²).
parameters: {R: 0.2 m, W: 100 N, C: 5 N.m, f: 0.3}
plane: z0
solids: [0, 1]
points: {O: [0,0], G: {at: O + R*x0 + R*y0, solid: 1}, A: O + R*x0, B: O + R*y0}
joints:
  - {type: ponctuelle, solids: [0, 1], at: A, normal: y0, friction: f}
  - {type: ponctuelle, solids: [0, 1], at: B, normal: x0, friction: f}
loads: [{solid: 1, at: G, force: -W*y0, torque: C*z0}]
