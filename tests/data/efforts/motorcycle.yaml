# A motorcycle braked by its front wheel. The road does not push its massless rear wheel along y0.
parameters: {L: 1350 mm, a4: 405 mm, R: 260 mm, h: 550 mm, M: 200 kg, g: 9.81 m/s², f: 0.6}
solids: {0: sol, 1: cadre, 3: roue avant, 4: roue arrière}
points:
  O0: origin
  O4:
  O3: O4 + L*y1
  G: O4 + h*x1 + a4*y1
  A: O3 - R*x0
  B: O4 - R*x0
joints:
  - {type: appui plan, solids: [0, 1], at: [O0, O4], normal: z0, distances: [x, y], angle: phi}
  - {type: pivot, solids: [1, 3], at: O3, axis: z1, actuator: Cf}
  - {type: pivot, solids: [1, 4], at: O4, axis: z1}
  - {type: roulement, solids: [0, 3], at: A}
  - {type: roulement, solids: [0, 4], at: B}
inputs: [y]
start: {x: 260 mm}
gravity: -g*x0
masses:
  - {solid: 1, mass: M, at: G}
