# A uniform disc rolls down a slope: x_ddot = 2 g sin(alpha)/3.
parameters: {m: 2, R: 0.1, g: 9.81, alpha: 20 deg}
solids: [0, 1, 2]
points: {O: origin, G: O + x*x0, I: G - R*y0}
joints:
  - {type: glissière, solids: [0, 1], at: [O, G], axis: x0, distance: x}
  - {type: pivot, solids: [1, 2], at: G, axis: z0, angle: theta}
  - {type: roulement, solids: [0, 2], at: I}
gravity: g*(sin(alpha)*x0 - cos(alpha)*y0)
masses: [{solid: 2, mass: m, at: G, inertia: [m*R^2/4, m*R^2/4, m*R^2/2]}]
