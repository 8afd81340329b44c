parameters: {p: 5 mm, m: 80 kg, J: 0.002 kg.m^2, g: 9.81 m/s^2}
solids: [0, 1, 2]
points: {O: origin}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: C}
  - {type: hélicoïdale, solids: [1, 2], at: [O, A], axis: z0, pitch: p}
  - {type: glissière, solids: [0, 2], at: [O, A], axis: z0, distance: h}
inputs: [theta]
gravity: -g*z0
masses:
  - {solid: 1, inertia: [0, 0, J]}
  - {solid: 2, mass: m, at: A}
expect:
  - C = (J + m*(p/(2*pi))^2)*theta_ddot - m*g*p/(2*pi)
  - F(1->2).z0 = m*(g - p/(2*pi)*theta_ddot)
  - M(A,1->2).z0 = -p/(2*pi)*m*(g + h_ddot)
