# A four-axis arm. With x4 = -z0, T is at (0.3, 0.2, 0.1) for q1 = 33.69 deg on two branches, and
# for q1 = -146.31 deg on the other two.
parameters: {a: 0.4, b: 0.3, c: 0.1}
solids: [0, 1, 2, 3, 4]
points: {O: origin, A: O + a*x2, B: A + b*x3, T: B + c*x4}
joints:
  - {type: revolute, solids: [0, 1], at: O, axis: z0, angle: q1}
  - {type: revolute, solids: [1, 2], at: O, axis: y1, angle: q2}
  - {type: revolute, solids: [2, 3], at: A, axis: y2, angle: q3}
  - {type: revolute, solids: [3, 4], at: B, axis: y3, angle: q4}
