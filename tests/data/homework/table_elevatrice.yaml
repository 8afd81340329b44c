name: Table élévatrice à ciseaux
parameters:
  L: 0,6 m
  a: 0,2 m
  M: 500 kg
  g: 9,81 m/s²
  d: 0,4 m
solids: {0: châssis, 1: bras 1, 2: bras 2, 3: plateau, 4: corps du vérin, 5: tige}
points:
  O: origin
  C: O + L*x1
  D: O + 2*L*x1
  A: C - L*x2
  B: C + L*x2
  G: B + d*x3
  E: C + a*x2
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta}
  - {type: pivot, solids: [1, 2], at: C, axis: z0, angle: phi, from: 0}
  - {type: ponctuelle, solids: [0, 2], at: [O, A], normal: y0}
  - {type: pivot, solids: [2, 3], at: B, axis: z0}
  - {type: ponctuelle, solids: [3, 1], at: [B, D], normal: y3}
  - {type: pivot, solids: [0, 4], at: O, axis: z0, angle: psi}
  - {type: glissière, solids: [4, 5], at: [O, E], axis: x4, distance: lambda, actuator: Fv}
  - {type: pivot, solids: [5, 2], at: E, axis: z0}
inputs: [lambda]
start: {theta: 30°, phi: 150°, lambda: 0,53 m, theta30: 0}
gravity: -g*y0
masses:
  - {solid: 3, mass: M, at: G}
expect:
  - OB.y0 = 2*L*sin(theta)
  - lambda^2 = L^2 + a^2 - 2*a*L*cos(2*theta)
  - Fv*lambda_dot = M*(g + A(G,3/0).y0)*V(G,3/0).y0
