# A 3-RPS platform. At l1 = 560 mm and l2 = 470 mm, F1 = 322.401 N, which has no readable formula.
parameters: {R: 300 mm, r: 200 mm, W: 1000 N}
solids: [0, 1, a1, b1, a2, b2, a3, b3]
bases:
  0b: {from: 0, axis: z0, angle: 120 deg}
  0c: {from: 0, axis: z0, angle: 240 deg}
points:
  O: origin
  A1: O + R*x0
  A2: O + R*x0b
  A3: O + R*x0c
  G: B1 - r*x1
  B2: G + r*(cos(120 deg)*x1 + sin(120 deg)*y1)
  B3: G + r*(cos(240 deg)*x1 + sin(240 deg)*y1)
joints:
  - {type: revolute, solids: [0, a1], at: A1, axis: y0}
  - {type: revolute, solids: [0, a2], at: A2, axis: y0b, from: 0b}
  - {type: revolute, solids: [0, a3], at: A3, axis: y0c, from: 0c}
  - {type: prismatic, solids: [a1, b1], at: [A1, B1], axis: z_a1, distance: l1, actuator: F1}
  - {type: prismatic, solids: [a2, b2], at: [A2, B2], axis: z_a2, distance: l2, actuator: F2}
  - {type: prismatic, solids: [a3, b3], at: [A3, B3], axis: z_a3, distance: l3, actuator: F3}
  - {type: spherical, solids: [b1, 1], at: B1}
  - {type: spherical, solids: [b2, 1], at: B2}
  - {type: spherical, solids: [b3, 1], at: B3}
inputs: [l1, l2, l3]
start: {l1: 500 mm, l2: 500 mm, l3: 500 mm, OG.z0: 490 mm}
loads: [{solid: 1, at: G, force: -W*z0}]
