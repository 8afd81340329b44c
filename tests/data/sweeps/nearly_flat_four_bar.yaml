# A parallelogram, which is a crank-rocker for c > a. Then it keeps to the branch
# gamma = pi - atan2(a sin(alpha), d - a cos(alpha)) - acos((c^2 + AC^2 - b^2)/(2 c AC)).
parameters: {a: 80 mm, b: 200 mm, c: 80 mm, d: 200 mm}
solids: [0, 1, 2, 3]
points:
  O: origin
  C: O + d*x0
  A: O + a*x1
  B: [A + b*x2, C + c*x3]
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: beta, from: 0}
  - {type: pivot, solids: [2, 3], at: B, axis: z0}
  - {type: pivot, solids: [0, 3], at: C, axis: z0, angle: gamma}
inputs: [alpha]
start: {alpha: 60 deg, beta: 0, gamma: 60 deg}
