parameters: {A: 0.4 kg.m^2, C: 0.5 kg.m^2, m: 2 kg, a: 0.2 m, g: 9.81 m/s^2}
solids: [0, 1, 2, 3]
points: {O: origin, G: O + a*z2}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: psi, actuator: C1}
  - {type: pivot, solids: [1, 2], at: O, axis: x1, angle: theta, actuator: C2}
  - {type: pivot, solids: [2, 3], at: O, axis: z2, angle: phi, actuator: C3}
gravity: -g*z0
masses: [{solid: 3, mass: m, at: G, inertia: [A, A, C], about: O}]
expect:
  - C3 = C*(phi_ddot + psi_ddot*cos(theta) - psi_dot*theta_dot*sin(theta))
  - C2 = A*theta_ddot + (C - A)*psi_dot^2*sin(theta)*cos(theta) + C*psi_dot*phi_dot*sin(theta) - m*g*a*sin(theta)
  - C1 = (A*sin(theta)^2 + C*cos(theta)^2)*psi_ddot + C*phi_ddot*cos(theta)
    + 2*(A - C)*psi_dot*theta_dot*sin(theta)*cos(theta) - C*phi_dot*theta_dot*sin(theta)
  - sigma(O,3/0) = A*(theta_dot*x1 + psi_dot*sin(theta)*y2) + C*(phi_dot + psi_dot*cos(theta))*z2
  - Ec(3/0) = (A*(theta_dot^2 + psi_dot^2*sin(theta)^2) + C*(phi_dot + psi_dot*cos(theta))^2)/2
