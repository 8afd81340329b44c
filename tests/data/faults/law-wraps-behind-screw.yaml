# A Cardan joint that drives a screw and a gear.
# Ten turns of theta1 give x = -50 mm and theta5 = -1200 deg.
parameters: {alpha: 30 deg, p: 5 mm, Z1: 10, Z2: 30}
solids: [0, 1, 2, 3, 4, 5]
bases:
  0p: {from: 0, axis: z0, angle: alpha}
points: {O: origin, K: O + 40 mm*z0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: y0, angle: theta1}
  - {type: pivot, solids: [0, 2], at: O, axis: y0p, angle: theta2, from: 0p}
  - {type: pivot, solids: [1, 3], at: O, axis: z1}
  - {type: pivot, solids: [2, 3], at: O, axis: x2}
  - {type: prismatic, solids: [0, 4], at: [O, A], axis: y0p, distance: x, from: 0p}
  - {type: helical, solids: [2, 4], at: [O, A], axis: y2, pitch: p}
  - {type: pivot, solids: [0, 5], at: K, axis: y0p, angle: theta5, from: 0p}
  - {type: gear, solids: [2, 5], teeth: [Z1, Z2]}
inputs: [theta1]
start: {theta2: 0, x: 0}
