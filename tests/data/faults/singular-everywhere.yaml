# A rod as long as the gap between its two slides: singular at every pose, and v = u.
parameters: {D: 600 mm}
solids: [0, 1, 2, 3]
points: {O: origin, K: O + D*x0, B: A + D*x3}
joints:
  - {type: prismatic, solids: [0, 1], at: [O, A], axis: y0, distance: u}
  - {type: prismatic, solids: [0, 2], at: [K, B], axis: y0, distance: v}
  - {type: revolute, solids: [1, 3], at: A, axis: z0, angle: a}
  - {type: revolute, solids: [2, 3], at: B, axis: z0}
inputs: [u]
start: {u: 100 mm, v: 100 mm}
