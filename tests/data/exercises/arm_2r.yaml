parameters: {l1: 0.5 m, c1: 0.2 m, c2: 0.3 m, m1: 3 kg, m2: 2 kg, I1: 0.1 kg.m^2, I2: 0.07 kg.m^2, g: 9.81 m/s^2}
solids: [0, 1, 2]
points: {O: origin, A: O + l1*x1, G1: O + c1*x1, G2: A + c2*x2}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: q1, actuator: C1}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: q2, actuator: C2}
gravity: -g*y0
masses:
  - {solid: 1, mass: m1, at: G1, inertia: [0, 0, I1]}
  - {solid: 2, mass: m2, at: G2, inertia: [0, 0, I2]}
expect:
  - C1 = (I1 + I2 + m1*c1^2 + m2*(l1^2 + c2^2 + 2*l1*c2*cos(q2)))*q1_ddot
    + (I2 + m2*(c2^2 + l1*c2*cos(q2)))*q2_ddot - m2*l1*c2*sin(q2)*q2_dot*(2*q1_dot + q2_dot)
    + g*((m1*c1 + m2*l1)*cos(q1) + m2*c2*cos(q1 + q2))
  - C2 = (I2 + m2*c2^2)*(q1_ddot + q2_ddot) + m2*l1*c2*(q1_ddot*cos(q2) + q1_dot^2*sin(q2))
    + m2*g*c2*cos(q1 + q2)
