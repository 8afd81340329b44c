# A slotted lever whose crank pin passes very near the lever's pivot.
# With d > a the lever only rocks: beta = atan2(a sin(alpha), d + a cos(alpha)).
parameters: {a: 30 mm, d: 30.1 mm}
solids: [0, 1, 2, 3]
points: {O: origin, C: O - d*x0, A: O + a*x1}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: pivot, solids: [1, 2], at: A, axis: z0}
  - {type: prismatic, solids: [3, 2], at: [C, A], axis: x3, distance: lambda}
  - {type: pivot, solids: [0, 3], at: C, axis: z0, angle: beta}
inputs: [alpha]
start: {alpha: 0, beta: 0, lambda: 60 mm}
