name: Différentiel automobile
parameters:
  R: 40 mm
  r: 25 mm
  Cr: 200 N.m
solids: {0: carter, 1: boîtier, 2: satellite, 3: planétaire gauche, 4: planétaire droit}
points:
  O: origin
  A: O + R*y1
  B: O - r*x0
  C: O + r*x0
  I: O + R*y1 - r*x1
  J: O + R*y1 + r*x1
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: x0, angle: theta1, actuator: Cm}
  - {type: pivot, solids: [1, 2], at: A, axis: y1, angle: theta2}
  - {type: pivot, solids: [0, 3], at: B, axis: x0, angle: theta3}
  - {type: pivot, solids: [0, 4], at: C, axis: x0, angle: theta4}
  - {type: roulement, solids: [2, 3], at: I}
  - {type: roulement, solids: [2, 4], at: J}
inputs: [theta1, theta3]
start: {theta1_dot: 300 tr/min, theta3_dot: 280 tr/min}
loads:
  - {solid: 3, torque: -Cr*x0}
  - {solid: 4, torque: -Cr*x0}
expect:
  - theta3_dot + theta4_dot = 2*theta1_dot
  - Cm = 2*Cr
