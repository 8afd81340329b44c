# Two uniform rods. Hanging, their frequencies are sqrt(3 (1 ∓ 2/sqrt(7)) g/L).
parameters: {L: 1 m, m: 1 kg, g: 9.81 m/s^2}
solids: {0: ground, 1: upper rod, 2: lower rod}
points:
  O: origin
  A: O + L*x1
  B: A + L*x2
joints:
  - {type: revolute, solids: [0, 1], at: O, axis: z0, angle: theta1}
  - {type: revolute, solids: [1, 2], at: A, axis: z0, angle: theta2, from: 0}
gravity: -g*y0
masses:
  - {solid: 1, mass: m, rod: [O, A]}
  - {solid: 2, mass: m, rod: [A, B]}
start: {theta1: -30 deg, theta2: -30 deg, theta1_dot: 0, theta2_dot: 0}
