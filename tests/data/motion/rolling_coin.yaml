# A thin disc rolls on a plane. Upright, it is stable above the speed sqrt(g R/3).
parameters: {m: 0.1, R: 0.1, g: 9.81}
solids: [0, 1, 2, 3, 4, 5]
points: {O: origin, H: O + x*x0, I: H + y*y0, G: I + R*z4}
joints:
  - {type: glissière, solids: [0, 1], at: [O, H], axis: x0, distance: x}
  - {type: glissière, solids: [1, 2], at: [H, I], axis: y0, distance: y}
  - {type: pivot, solids: [2, 3], at: I, axis: z0, angle: psi}
  - {type: pivot, solids: [3, 4], at: I, axis: x3, angle: theta}
  - {type: pivot, solids: [4, 5], at: G, axis: y4, angle: phi}
  - {type: roulement, solids: [0, 5], at: I}
gravity: -g*z0
masses: [{solid: 5, mass: m, at: G, inertia: [m*R^2/4, m*R^2/2, m*R^2/4]}]
inputs: [psi, theta, phi]
start: {phi_dot: 10}
