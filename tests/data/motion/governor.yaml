# Watt's governor: one arm with its ball, and a sleeve held by a link as long as the arm.
parameters: {J: 0.01, m: 0.5, M: 1, a: 0.2, g: 9.81}
solids: [0, 1, 2, 3, 4]
points: {O: origin, A: O - a*z2, B: [A - a*z3, O - h*z0]}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: psi, actuator: C}
  - {type: pivot, solids: [1, 2], at: O, axis: x1, angle: theta}
  - {type: pivot, solids: [2, 3], at: A, axis: x1, angle: beta, from: 1}
  - {type: glissière, solids: [1, 4], at: [O, B], axis: -z0, distance: h}
  - {type: pivot, solids: [4, 3], at: B, axis: x1}
gravity: -g*z0
masses: [{solid: 1, inertia: J}, {solid: 2, mass: m, at: A}, {solid: 4, mass: M, at: B}]
inputs: [psi, theta]
start: {theta: 40 deg, beta: -40 deg}
