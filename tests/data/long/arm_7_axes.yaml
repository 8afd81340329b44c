# A seven-axis arm whose constant turns are quarter turns written in radians, as robot files give them.
name: panda
solids: {0: panda_link0, 1: panda_link1, 2: panda_link2, 3: panda_link3, 4: panda_link4, 5: panda_link5, 6: panda_link6, 7: panda_link7, 8: panda_link8, 9: panda_hand, 10: panda_hand_tcp, 11: panda_leftfinger,
  12: panda_rightfinger}
bases:
  2c: {from: 1, axis: x1, angle: -1.5707963267948966}
  3c: {from: 2, axis: x2, angle: 1.5707963267948966}
  4c: {from: 3, axis: x3, angle: 1.5707963267948966}
  5c: {from: 4, axis: x4, angle: -1.5707963267948966}
  6c: {from: 5, axis: x5, angle: 1.5707963267948966}
  7c: {from: 6, axis: x6, angle: 1.5707963267948966}
  9a: {from: 8, axis: z8, angle: -0.7853981633974483}
points: {O0: origin, O1: O0 + 0.333*z0, G1: O1 + 0.003875*x1 + 0.002081*y1 - 0.04762*z1, G2: O1 - 0.003141*x2 - 0.02872*y2 + 0.003495*z2, O3: O1 - 0.316*y2, G3: O3 + 0.027518*x3 + 0.039252*y3 - 0.066502*z3,
  O4: O3 + 0.0825*x3, G4: O4 - 0.05317*x4 + 0.104419*y4 + 0.027454*z4, O5: O4 - 0.0825*x4 + 0.384*y4, G5: O5 - 0.011953*x5 + 0.041065*y5 - 0.038437*z5, G6: O5 + 0.060149*x6 - 0.014117*y6 - 0.010517*z6,
  O7: O5 + 0.088*x6, G7: O7 + 0.010517*x7 - 0.004252*y7 + 0.061597*z7, O8: O7 + 0.107*z7, G9: O8 - 0.01*x9 + 0.03*z9, O10: O8 + 0.1034*z9, O11: O8 + 0.0584*z9, Q11: null, O12: O8 + 0.0584*z9, Q12: null}
joints:
- type: revolute
  solids: [0, 1]
  at: O1
  axis: z0
  angle: q1
  actuator: T1
- type: revolute
  solids: [1, 2]
  at: O1
  from: 2c
  axis: z2c
  angle: q2
  actuator: T2
- type: revolute
  solids: [2, 3]
  at: O3
  from: 3c
  axis: z3c
  angle: q3
  actuator: T3
- type: revolute
  solids: [3, 4]
  at: O4
  from: 4c
  axis: z4c
  angle: q4
  actuator: T4
- type: revolute
  solids: [4, 5]
  at: O5
  from: 5c
  axis: z5c
  angle: q5
  actuator: T5
- type: revolute
  solids: [5, 6]
  at: O5
  from: 6c
  axis: z6c
  angle: q6
  actuator: T6
- type: revolute
  solids: [6, 7]
  at: O7
  from: 7c
  axis: z7c
  angle: q7
  actuator: T7
- type: fixed
  solids: [7, 8]
  at: O8
- type: fixed
  solids: [8, 9]
  at: O8
  from: 9a
- type: fixed
  solids: [9, 10]
  at: O10
- type: prismatic
  solids: [9, 11]
  at: [O11, Q11]
  axis: y9
  distance: q8
  actuator: T8
- type: prismatic
  solids: [9, 12]
  at: [O12, Q12]
  axis: '- y9'
  distance: q9
- type: coupling
  solids: [11, 12]
  law: q9 = 1*q8 + 0
gravity: -9.81*z0
masses:
- solid: 1
  mass: 4.970684
  at: G1
  inertia: [0.70337, 0.70661, 0.009117, -0.019169, -0.006772, 0.000139]
- solid: 2
  mass: 0.646926
  at: G2
  inertia: [0.007962, 0.02811, 0.025995, -0.000704, -0.010254, 0.003925]
- solid: 3
  mass: 3.228604
  at: G3
  inertia: [0.037242, 0.036155, 0.01083, 0.012805, 0.011396, 0.004761]
- solid: 4
  mass: 3.587895
  at: G4
  inertia: [0.025853, 0.019552, 0.028323, -0.008641, 0.001332, -0.007796]
- solid: 5
  mass: 1.225946
  at: G5
  inertia: [0.035549, 0.029474, 0.008627, -0.000229, 0.004037, 0.002117]
- solid: 6
  mass: 1.666555
  at: G6
  inertia: [0.001964, 0.004354, 0.005433, -0.000341, 0.001158, -0.000109]
- solid: 7
  mass: 0.735522
  at: G7
  inertia: [0.012516, 0.010027, 0.004815, 0.000741, 0.001196, 0.000428]
- solid: 9
  mass: 0.73
  at: G9
  inertia: [0.001, 0.0025, 0.0017, 0.0, 0.0, 0.0]
- solid: 11
  mass: 0.015
  at: Q11
  inertia: [2.3749999999999997e-06, 2.3749999999999997e-06, 7.5e-07, 0.0, 0.0, 0.0]
- solid: 12
  mass: 0.015
  at: Q12
  inertia: [2.3749999999999997e-06, 2.3749999999999997e-06, 7.5e-07, 0.0, 0.0, 0.0]
inputs: [q1, q2, q3, q4, q5, q6, q7, q8]

