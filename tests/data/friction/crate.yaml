# A crate on a truck, pushed sideways too. It needs sqrt(a² + (S/m)²)/g at an acceleration a.
parameters: {m: 50 kg, M: 900 kg, g: 9.81 m/s², f: 0.5, S: 100 N}
solids: [0, 1, 2]
points: {O: origin}
joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: x0, distance: x, actuator: F}
  - {type: appui plan, solids: [1, 2], at: [A, G], normal: z1, distances: [u, v], angle: phi, friction: f}
gravity: -g*z0
masses:
  - {solid: 1, mass: M, at: A}
  - {solid: 2, mass: m, at: G}
loads:
  - {solid: 2, at: G, force: S*y0}
