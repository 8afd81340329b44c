parameters: {r: 10 mm, l: 35 mm, P: 500 N, m: 0.3 kg, J: 0.001 kg.m^2}
solids: [0, 1, 2, 3]
points: {O: origin, A: O + r*x1, B: A + l*x2}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha, actuator: C}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: beta, from: 0}
  - {type: pivot, solids: [2, 3], at: B, axis: z0}
  - {type: glissière, solids: [0, 3], at: [O, B], axis: x0, distance: x}
inputs: [alpha]
start: {x: 45 mm}
masses:
  - {solid: 1, inertia: [0, 0, J]}
  - {solid: 3, mass: m, at: B}
loads: [{solid: 3, at: B, force: -P*x0}]
expect:
  - C = J*alpha_ddot - r*(P + m*x_ddot)*sin(alpha - beta)/cos(beta)
  - F(0->3).y0 = -(P + m*x_ddot)*tan(beta)
  - F(2->3).x2 = (P + m*x_ddot)/cos(beta)
