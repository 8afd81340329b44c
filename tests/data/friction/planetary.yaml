# An epicyclic train with a fixed ring. With k = Z0/Z1 and eta0 = eta², the sun drives the carrier
# with Cr/(1 + k eta0), and brakes it with Cr/(1 + k/eta0).
parameters: {Z1: 20, Z2: 30, Z0: 80, eta: 0.97, Cr: 50 N.m, a: 50 mm}
plane: z0
solids: [0, 1, 2, 3]
points: {O: origin, A: O + a*x3}
joints:
  - {type: pivot, solids: [0, 1], at: O, angle: theta1, actuator: Cm}
  - {type: pivot, solids: [0, 3], at: O, angle: theta3}
  - {type: pivot, solids: [3, 2], at: A, angle: theta2}
  - {type: engrenage, solids: [1, 2], teeth: [Z1, Z2], efficiency: eta}
  - {type: engrenage, solids: [0, 2], teeth: [Z0, Z2], internal: true, efficiency: eta}
loads:
  - {solid: 3, torque: -Cr*z0}
