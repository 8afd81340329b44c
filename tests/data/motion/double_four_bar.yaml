# A double parallelogram of five equal rods: 3 m L^2 theta1_ddot = -3.5 m g L cos(theta1).
parameters: {L: 1 m, m: 1 kg, g: 9.81 m/s^2}
solids: {0: ground, 1: left crank, 2: left coupler, 3: middle crank, 4: right coupler, 5: right crank}
points:
  A0: origin
  A1: A0 + L*x0
  A2: A1 + L*x0
  B0: A0 + L*x1
  B1: [B0 + L*x2, A1 + L*x3]
  B2: [B1 + L*x4, A2 + L*x5]
joints:
  - {type: revolute, solids: [0, 1], at: A0, axis: z0, angle: theta1}
  - {type: revolute, solids: [0, 3], at: A1, axis: z0, angle: theta3}
  - {type: revolute, solids: [0, 5], at: A2, axis: z0, angle: theta5}
  - {type: revolute, solids: [1, 2], at: B0, axis: z0, angle: theta2, from: 0}
  - {type: revolute, solids: [3, 4], at: B1, axis: z0, angle: theta4, from: 0}
  - {type: revolute, solids: [2, 4], at: B1, axis: z0}
  - {type: revolute, solids: [4, 5], at: B2, axis: z0}
gravity: -g*y0
masses:
  - {solid: 1, mass: m, rod: [A0, B0]}
  - {solid: 2, mass: m, rod: [B0, B1]}
  - {solid: 3, mass: m, rod: [A1, B1]}
  - {solid: 4, mass: m, rod: [B1, B2]}
  - {solid: 5, mass: m, rod: [A2, B2]}
inputs: [theta1]
start: {theta1: 90 deg, theta3: 90 deg, theta5: 90 deg, theta2: 0, theta4: 0, theta1_dot: -1 rad/s}
