# A flywheel and a piston, with a rod that has no mass: J_eq = J + m (dx/dtheta)^2.
parameters: {J: 0.02, m: 1.5, R: 0.05, L: 0.2, F: 100}
solids: [0, 1, 2, 3]
points: {O: origin, A: O + R*x1, B: [A + L*x2, O + x*x0]}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: C}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: phi, from: 0}
  - {type: pivot, solids: [3, 2], at: B, axis: z0}
  - {type: glissière, solids: [0, 3], at: [O, B], axis: x0, distance: x}
masses: [{solid: 1, inertia: J}, {solid: 3, mass: m, at: B}]
loads: [{solid: 3, at: B, force: -F*x0}]
start: {theta: 0.3, x: 0.25}
