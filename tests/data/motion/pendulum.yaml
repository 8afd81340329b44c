# A simple pendulum: L theta_ddot + g sin(theta) = 0.
parameters: {L: 1 m, m: 1 kg, g: 9.81 m/s^2}
solids: {0: ground, 1: link}
points:
  O: origin
  P: O - L*y1
joints:
  - {type: revolute, solids: [0, 1], at: O, axis: z0, angle: theta}
gravity: -g*y0
masses:
  - {solid: 1, mass: m, at: P}
start: {theta: 0, theta_dot: 0}
