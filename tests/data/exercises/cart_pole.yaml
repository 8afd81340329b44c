parameters: {M: 3 kg, m: 0.5 kg, l: 0.6 m, J: 0.02 kg.m^2, g: 9.81 m/s^2, k: 2 N.m/rad}
solids: [0, 1, 2]
points: {O: origin, G: A + l*y2}
joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: x0, distance: x, actuator: F}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: theta, actuator: C}
gravity: -g*y0
masses:
  - {solid: 1, mass: M, at: A}
  - {solid: 2, mass: m, at: G, inertia: [0, 0, J]}
loads: [{solid: 2, torque: -k*theta*z0, by: 1}]
expect:
  - F = (M + m)*x_ddot - m*l*(theta_ddot*cos(theta) - theta_dot^2*sin(theta))
  - C = (J + m*l^2)*theta_ddot - m*l*x_ddot*cos(theta) - m*g*l*sin(theta) + k*theta
  - M(A,0->1).z0 = (J + m*l^2)*theta_ddot - m*l*x_ddot*cos(theta) - m*g*l*sin(theta)
  - Ec(1+2/0) = (M + m)*x_dot^2/2 + (J + m*l^2)*theta_dot^2/2 - m*l*x_dot*theta_dot*cos(theta)
