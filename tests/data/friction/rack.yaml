# A pinion lifts a rack: C = m R (g + a)/eta while it drives, and m R (g + a) eta while it brakes.
parameters: {R: 30 mm, m: 20 kg, g: 9.81 m/s², eta: 0.8}
solids: [0, 1, 2]
points: {O: origin, I: O + R*x0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: C}
  - {type: glissière, solids: [0, 2], at: [O, G], axis: y0, distance: y}
  - {type: roulement, solids: [1, 2], at: I, efficiency: eta}
gravity: -g*y0
masses:
  - {solid: 2, mass: m, at: G}
