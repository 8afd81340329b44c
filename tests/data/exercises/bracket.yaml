parameters: {a: 1.2 m, b: 2 m, h: 0.5 m, P: 800 N}
solids: [0, 1]
points: {A: origin, H: A + h*y0, B: A + a*x1, C: A + b*x1}
joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0, angle: theta}
  - {type: biellette, solids: [0, 1], at: [H, B], length: sqrt(a^2 + h^2)}
start: {theta: 0}
loads: [{solid: 1, at: C, force: -P*y0}]
