parameters: {A: 0.5 kg.m^2, B: 0.6 kg.m^2, C: 0.7 kg.m^2, D: 0.03 kg.m^2, E: 0.05 kg.m^2, F: 0.02 kg.m^2,
  m: 4 kg, e: 0.02 m, h: 0.1 m}
solids: [0, 1]
points: {O: origin, G: O + e*x1 + h*z0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: Cm}
masses: [{solid: 1, mass: m, at: G, inertia: [A, B, C, D, E, F], about: O}]
expect:
  - Cm = C*theta_ddot
  - F(0->1) = m*e*(theta_ddot*y1 - theta_dot^2*x1)
  - M(O,0->1) = (D*theta_dot^2 - E*theta_ddot)*x1 - (D*theta_ddot + E*theta_dot^2)*y1 + C*theta_ddot*z0
