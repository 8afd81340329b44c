# A block at rest on a slope: it holds if f >= tan(alpha).
parameters: {alpha: 25 deg, m: 2 kg, g: 9.81 m/s², f: 0.5}
solids: [0, 1]
bases: {s: {from: 0, axis: z0, angle: alpha}}
points: {O: origin}
joints:
  - {type: glissière, solids: [0, 1], at: [O, G], axis: x_s, distance: x, friction: f}
gravity: -g*y0
masses:
  - {solid: 1, mass: m, at: G}
