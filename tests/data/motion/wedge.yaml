# A block slides down a free wedge: s_ddot = g (M + m) sin(alpha)/(M + m sin(alpha)^2).
solids: [0, 1, 2]
bases: {p: {from: 1, axis: z1, angle: -alpha}}
points: {O: origin, A: O + x*x0, G: A + s*x_p}
joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: x0, distance: x}
  - {type: glissière, solids: [1, 2], at: [A, G], axis: x_p, distance: s}
gravity: -g*y0
masses: [{solid: 1, mass: M}, {solid: 2, mass: m}]
