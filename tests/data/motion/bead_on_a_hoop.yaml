# A bead on a hoop that spins about the vertical. Above sqrt(g/R) it settles at acos(g/(R omega^2)).
parameters: {m: 0.1, R: 0.2, g: 9.81, omega: 10}
solids: [0, 1, 2]
points: {O: origin, P: O - R*z2}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: psi}
  - {type: pivot, solids: [1, 2], at: O, axis: x1, angle: theta}
gravity: -g*z0
masses: [{solid: 2, mass: m, at: P}]
motion: {psi: omega*t}
