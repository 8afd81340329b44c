parameters: {a: 1 m, b: 1.5 m, h: 2 m, P: 600 N}
solids: [0, 1, 2, 3]
points: {O: origin, A: O + a*x0, B: O + b*y0, C: O - a*x0 - b*y0}
joints:
  - {type: glissière, solids: [0, 1], at: [O, U], axis: x0, distance: u}
  - {type: glissière, solids: [1, 2], at: [U, V], axis: y0, distance: v}
  - {type: glissière, solids: [2, 3], at: [V, S], axis: z0, distance: w}
  - {type: biellette, solids: [0, 3], at: [A, S], length: sqrt(a^2 + h^2)}
  - {type: biellette, solids: [0, 3], at: [B, S], length: sqrt(b^2 + h^2)}
  - {type: biellette, solids: [0, 3], at: [C, S], length: sqrt(a^2 + b^2 + h^2)}
start: {w: 2 m}
loads: [{solid: 3, at: S, force: -P*z0}]
