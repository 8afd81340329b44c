# A roller of radius r on a turning disc, which it crosses: phi = omega*(d0*t + v*t^2/2)/r.
parameters: {r: 20 mm, d0: 30 mm, v: 10 mm/s, omega: 10 rad/s}
solids: [0, 1, 2, 3]
points:
  O: origin
  H: O + r*z0
  I: A - r*z0
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta}
  - {type: glissière, solids: [0, 2], at: [H, A], axis: x0, distance: d}
  - {type: pivot, solids: [2, 3], at: A, axis: x0, angle: phi}
constraints: ["V(I,3/1).y0 = 0"]
inputs: [t]
motion: {theta: omega*t, d: d0 + v*t}
start: {phi: 0}
