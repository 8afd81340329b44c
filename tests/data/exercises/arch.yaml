parameters: {l: 2 m, a: 0.7 rad, P: 1000 N, Q: 300 N}
solids: [0, 1, 2]
points: {A: origin, B: A + 2*l*cos(a)*x0, C: [A + l*x1, B + l*x2], D: A + l/2*x1}
joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0, angle: alpha}
  - {type: pivot, solids: [1, 2], at: C, axis: z0}
  - {type: pivot, solids: [0, 2], at: B, axis: z0, angle: beta}
start: {alpha: 40 deg, beta: 140 deg}
loads: [{solid: 1, at: D, force: -P*y0 + Q*x0}]
expect:
  - F(0->2).y0 = (P + Q*tan(a))/4
  - F(0->2).x0 = -(P/tan(a) + Q)/4
  - F(0->1).y0 = (3*P - Q*tan(a))/4
