# A motor lifts a table through a reducer and a screw: J_eq = Jm + r^2 (Jv + M p^2/(4 pi^2)).
parameters: {Jm: 1e-4, Jv: 2e-3, M: 40, r: 0.2, p: 10 mm, g: 9.81}
solids: [0, 1, 2, 3]
points: {O: origin, A: O + 0.1*x0, B: A + z*z0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: Cm}
  - {type: pivot, solids: [0, 2], at: A, axis: z0, angle: phi}
  - {type: couplage, solids: [1, 2], law: phi = r*theta}
  - {type: glissière, solids: [0, 3], at: [A, B], axis: z0, distance: z}
  - {type: hélicoïdale, solids: [2, 3], at: [A, B], axis: z0, pitch: p, hand: left}
gravity: -g*z0
masses: [{solid: 1, inertia: Jm}, {solid: 2, inertia: Jv}, {solid: 3, mass: M}]
