parameters: {R1: 20 mm, R2: 50 mm, phi: 20 deg, Cr: 10 N.m, J1: 0.001 kg.m^2, J2: 0.02 kg.m^2}
solids: [0, 1, 2]
points: {A: origin, B: A + (R1 + R2)*x0, I: A + R1*x0}
joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0, angle: theta1, actuator: Cm}
  - {type: pivot, solids: [0, 2], at: B, axis: z0, angle: theta2}
  - {type: engrenage, solids: [1, 2], radii: [R1, R2], pressure_angle: phi}
inputs: [theta1]
masses:
  - {solid: 1, inertia: [0, 0, J1]}
  - {solid: 2, inertia: [0, 0, J2]}
loads: [{solid: 2, torque: Cr*z0}]
expect:
  - Cm = (J1 + J2*(R1/R2)^2)*theta1_ddot + R1/R2*Cr
  - F(1->2) = (Cr - J2*theta2_ddot)/R2*y0 + abs(Cr - J2*theta2_ddot)/R2*tan(phi)*x0
  - F(0->2).x0 = -abs(Cr - J2*theta2_ddot)/R2*tan(phi)
  - M(I,1->2) = 0
