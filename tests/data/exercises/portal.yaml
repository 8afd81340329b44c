parameters: {a: 3 m, b: 2 m, h: 4 m, P: 1000 N, Q: 300 N}
solids: [0, 1, 2]
points: {A: origin, B: A + (a + b)*x0, C: [A + a*x1 + h*y1, B - b*x2 + h*y2]}
joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0}
  - {type: pivot, solids: [1, 2], at: C, axis: z0}
  - {type: pivot, solids: [0, 2], at: B, axis: z0}
start: {AC.y0: 4 m}
loads: [{solid: 1, at: C, force: -P*y0 + Q*x0}]
expect:
  - F(0->2).y0 = (P*a + Q*h)/(a + b)
  - F(0->2).x0 = -b*(P*a + Q*h)/(h*(a + b))
