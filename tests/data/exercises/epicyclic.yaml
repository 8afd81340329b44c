parameters: {R1: 20 mm, R2: 15 mm, Cr: 10 N.m, J1: 0.001 kg.m^2, J2: 0.0005 kg.m^2, J3: 0.01 kg.m^2, m: 0.4 kg}
solids: [0, 1, 2, 3]
points: {O: origin, A: O + (R1 + R2)*x3}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta1, actuator: Cm}
  - {type: pivot, solids: [0, 3], at: O, axis: z0, angle: theta3}
  - {type: pivot, solids: [3, 2], at: A, axis: z0, angle: theta23}
  - {type: engrenage, solids: [1, 2], radii: [R1, R2], pressure_angle: 20 deg}
  - {type: engrenage, solids: [2, 0], radii: [R2, R1 + 2*R2], internal: true, pressure_angle: 20 deg}
inputs: [theta1]
masses:
  - {solid: 1, inertia: [0, 0, J1]}
  - {solid: 2, mass: m, at: A, inertia: [0, 0, J2]}
  - {solid: 3, inertia: [0, 0, J3]}
loads: [{solid: 3, torque: -Cr*z0}]
expect:
  - Cm = (J1 + R1^2/4*(m + J2/R2^2 + J3/(R1 + R2)^2))*theta1_ddot + Cr*R1/(2*(R1 + R2))
