# A tall crate is pushed at its top. It tips over at F = W a/(2 h), before it slides.
parameters: {a: 0.1 m, h: 0.5 m, W: 100 N, f: 0.4}
plane: z0
solids: [0, 1, 2]
points: {O: [0, 0], B: O + a*x0, P: O + a/2*x0 + h*y0, G: {at: O + a/2*x0, solid: 1}}
joints:
  - {type: ponctuelle, solids: [0, 1], at: O, normal: y0, friction: f}
  - {type: ponctuelle, solids: [0, 1], at: B, normal: y0, friction: f}
  - {type: glissière, solids: [0, 2], at: P, axis: x0, distance: x, actuator: F}
  - {type: ponctuelle, solids: [2, 1], at: P, normal: x0}
loads: [{solid: 1, at: G, force: -W*y0}]
