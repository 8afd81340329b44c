# Lagrange's top, on gimbals with no mass. A and C are its moments at the fixed point.
parameters: {A: 2e-3, C: 1e-3, m: 0.3, l: 0.05, g: 9.81}
solids: [0, 1, 2, 3]
points: {O: origin, G: O + l*z2}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: psi}
  - {type: pivot, solids: [1, 2], at: O, axis: x1, angle: theta}
  - {type: pivot, solids: [2, 3], at: O, axis: z2, angle: phi}
gravity: -g*z0
masses: [{solid: 3, mass: m, at: G, inertia: [A, A, C], about: O}]
start: {theta: 90 deg, phi_dot: 200, psi_dot: m*g*l/(200*C)}
