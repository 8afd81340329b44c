parameters: {J: 0.4 kg.m^2, A: 0.3 kg.m^2, B: 0.9 kg.m^2, C: 1.1 kg.m^2, m: 3 kg, a: 0.4 m, g: 9.81 m/s^2}
solids: [0, 1, 2]
points: {O: origin, G: O + a*x2}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: psi, actuator: C1}
  - {type: pivot, solids: [1, 2], at: O, axis: y1, angle: theta, actuator: C2}
gravity: -g*z0
masses:
  - {solid: 1, inertia: [0, 0, J]}
  - {solid: 2, mass: m, at: G, inertia: [A, B, C], about: O}
expect:
  - C1 = (J + A*sin(theta)^2 + C*cos(theta)^2)*psi_ddot + 2*(A - C)*psi_dot*theta_dot*sin(theta)*cos(theta)
  - C2 = B*theta_ddot + (C - A)*psi_dot^2*sin(theta)*cos(theta) - m*g*a*cos(theta)
  - sigma(O,2/0) = -A*psi_dot*sin(theta)*x2 + B*theta_dot*y2 + C*psi_dot*cos(theta)*z2
  - Ec(2/0) = ((A*sin(theta)^2 + C*cos(theta)^2)*psi_dot^2 + B*theta_dot^2)/2
