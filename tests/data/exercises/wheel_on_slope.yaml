parameters: {R: 0.3 m, M: 20 kg, m: 3 kg, J: 0.15 kg.m^2, g: 9.81 m/s^2, a: 10 deg}
solids: [0, 1, 2]
points: {O: origin, I: C - R*y0}
joints:
  - {type: glissière, solids: [0, 1], at: [O, C], axis: x0, distance: x}
  - {type: pivot, solids: [1, 2], at: C, axis: z0, angle: theta, actuator: Cm}
  - {type: roulement, solids: [0, 2], at: I}
inputs: [x]
gravity: -g*(sin(a)*x0 + cos(a)*y0)
masses:
  - {solid: 1, mass: M, at: C}
  - {solid: 2, mass: m, at: C, inertia: [0, 0, J]}
expect:
  - Cm = -((M + m)*R + J/R)*x_ddot - (M + m)*g*R*sin(a)
  - F(0->2).x0 = (M + m)*(x_ddot + g*sin(a))
