# A square thread lifts a load, with the torque M g r tan(helix + friction angle) at a steady speed.
parameters: {J: 1e-3, M: 50, p: 4 mm, f: 0.1, r: 10 mm, g: 9.81}
solids: [0, 1, 2]
points: {O: origin, B: O + z*z0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: C}
  - {type: glissière, solids: [0, 2], at: [O, B], axis: z0, distance: z}
  - {type: hélicoïdale, solids: [1, 2], at: [O, B], axis: z0, pitch: p, hand: left, friction: f, radius: r}
gravity: -g*z0
masses: [{solid: 1, inertia: J}, {solid: 2, mass: M, at: B}]
