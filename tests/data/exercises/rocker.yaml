parameters: {a: 10 mm, b: 30 mm, c: 28 mm, d: 40 mm, Cr: 2 N.m, J1: 0.001 kg.m^2, J3: 0.004 kg.m^2}
solids: [0, 1, 2, 3]
points: {O: origin, C: O + d*x0, A: O + a*x1, B: [A + b*x2, C + c*x3]}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha, actuator: Cm}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: beta, from: 0}
  - {type: pivot, solids: [2, 3], at: B, axis: z0}
  - {type: pivot, solids: [0, 3], at: C, axis: z0, angle: gamma}
inputs: [alpha]
start: {beta: 60 deg, gamma: 120 deg}
masses:
  - {solid: 1, inertia: [0, 0, J1]}
  - {solid: 3, inertia: [0, 0, J3]}
loads: [{solid: 3, torque: -Cr*z0}]
expect:
  - Cm = J1*alpha_ddot + (Cr + J3*gamma_ddot)*a*sin(alpha - beta)/(c*sin(gamma - beta))
