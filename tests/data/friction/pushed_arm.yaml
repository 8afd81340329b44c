# An arm that a ram lifts along its column, e away from it. Lifting takes W/(1 - 2 f e/l), and the
# arm jams from f = l/(2 e).
parameters: {l: 20 cm, e: 20 cm, f: 0.2, W: 100 N}
plane: z0
solids: [0, 1, 2]
points:
  O: origin
  G:
  I: G - l/2*y1
  J: G + l/2*y1
  B: G + e*x1
  K: O + e*x0
joints:
  - {type: ponctuelle, solids: [0, 1], at: [O, I], normal: -x0, friction: f, distance: u}
  - {type: ponctuelle, solids: [0, 1], at: [O, J], normal: x0, friction: f}
  - {type: glissière, solids: [0, 2], at: [K, Q], axis: y0, distance: y, actuator: F}
  - {type: ponctuelle, solids: [2, 1], at: [Q, B], normal: y2}
inputs: [y]
loads:
  - {solid: 1, at: G, force: -W*y0}
