parameters: {m: 2 kg, J: 0.3 kg.m^2, g: 9.81 m/s^2, k: 40 N/m, r0: 0.3 m, c: 3 N.s/m}
solids: [0, 1, 2]
points: {O: origin}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: C}
  - {type: glissière, solids: [1, 2], at: [O, G], axis: x1, distance: r, actuator: F}
start: {r: 0.5 m}
gravity: -g*y0
masses:
  - {solid: 1, inertia: [0, 0, J]}
  - {solid: 2, mass: m, at: G}
loads: [{solid: 2, at: G, force: -(k*(r - r0) + c*r_dot)*x1, by: 1}]
expect:
  - C = (J + m*r^2)*theta_ddot + 2*m*r*r_dot*theta_dot + m*g*r*cos(theta)
  - F = m*(r_ddot - r*theta_dot^2) + m*g*sin(theta) + k*(r - r0) + c*r_dot
  - F(0->1) = m*((r_ddot - r*theta_dot^2)*x1 + (r*theta_ddot + 2*r_dot*theta_dot)*y1 + g*y0)
