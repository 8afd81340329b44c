parameters: {e: 5 mm, R: 20 mm, m: 0.2 kg, k: 900 N/m, l0: 10 mm}
solids: [0, 1, 2]
points: {O: origin, C: O + e*x1}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: Cm}
  - {type: glissière, solids: [0, 2], at: [O, A], axis: y0, distance: lambda}
  - {type: ponctuelle, solids: [2, 1], at: [A, C], normal: -y2, radius: R}
inputs: [theta]
masses: [{solid: 2, mass: m, at: A}]
loads: [{solid: 2, at: A, force: -k*(lambda - l0)*y0}]
expect:
  - F(1->2) = (m*lambda_ddot + k*(lambda - l0))*y0
  - Cm = e*cos(theta)*(m*lambda_ddot + k*(lambda - l0))
