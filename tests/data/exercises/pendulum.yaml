parameters: {L: 0.4 m, m: 2 kg, g: 9.81 m/s^2, k: 3 N.m/rad, c: 0.2 N.m.s}
solids: [0, 1]
points: {O: origin, A: O - L*y1}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: C}
gravity: -g*y0
masses: [{solid: 1, mass: m, rod: [O, A]}]
loads: [{solid: 1, torque: -(k*theta + c*theta_dot)*z0, by: 0}]
expect:
  - C = m*L^2/3*theta_ddot + c*theta_dot + k*theta + m*g*L/2*sin(theta)
  - F(0->1) = m*L/2*(theta_ddot*x1 + theta_dot^2*y1) + m*g*y0
  - Ec(1/0) = m*L^2*theta_dot^2/6
  - sigma(O,1/0) = m*L^2/3*theta_dot*z0
  - sigma(A,1/0) = -m*L^2/6*theta_dot*z0
  - delta(A,1/0) = -m*L^2/6*theta_ddot*z0
