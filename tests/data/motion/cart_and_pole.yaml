# A pendulum hangs from a cart. Its small motions have the frequency sqrt(g (M + m)/(M L)).
parameters: {M: 2, m: 0.5, L: 0.8, g: 9.81}
solids: [0, 1, 2]
points: {O: origin, A: O + x*x0, G: A - L*y2}
joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: x0, distance: x, actuator: F}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: theta}
gravity: -g*y0
masses: [{solid: 1, mass: M, at: A}, {solid: 2, mass: m, at: G}]
