# A six-bar whose slide can be found by dividing by cos(q), which is 0/0 at two regular poses.
# x is 0.286018 at q = 90 deg, and 1.578899 at q = -90 deg.
parameters: {a: 0.73, h: 0.76, d: -0.11, b: 1.12, c: 0.45, e: 0.3, L: 1.02}
solids: [0, 1, 2, 3, 4, 5]
points:
  O: origin
  A: O + a*x1 + h*y1
  C: O + d*y0
  B: [A + b*x2, C + c*x3]
  D: A + e*x2
  E: D + L*x4
joints:
  - {type: pivot, solids: [2, 1], at: A, axis: z0, angle: u1}
  - {type: pivot, solids: [1, 0], at: O, axis: z0, angle: q}
  - {type: prismatic, solids: [5, 0], at: [E, O], axis: x0, distance: x}
  - {type: pivot, solids: [3, 0], at: C, axis: z0, angle: u3}
  - {type: pivot, solids: [3, 2], at: B, axis: z0, angle: u2}
  - {type: pivot, solids: [4, 5], at: E, axis: z0, angle: u5}
  - {type: pivot, solids: [2, 4], at: D, axis: z0, angle: u4}
inputs: [q]
start: {q: -2.91, u1: 2.84, u3: 1.03, u5: -2.57, x: 1.44}
