# A wedge lifts a guided block, and all three contacts rub. Lifting takes P tan(alpha + 2 atan(f)).
parameters: {alpha: 10 deg, f: 0.2, P: 1000 N}
plane: z0
solids: [0, 1, 2]
bases: {s: {from: 1, axis: z1, angle: -alpha}}
points: {O: origin}
joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: x0, distance: x, actuator: F, friction: f}
  - {type: glissière, solids: [0, 2], at: [O, B], axis: y0, distance: y, friction: f}
  - {type: ponctuelle, solids: [1, 2], at: [A, B], normal: y_s, friction: f}
loads:
  - {solid: 2, at: B, force: -P*y0}
