# A beam on a ball and a point contact, free to roll about AB, which no load makes it do.
# YB01 = (P a - T h)/L = 316.667 N, and YA01 = 683.333 N.
parameters: {P: 1000 N, T: 100 N, a: 1 m, L: 3 m, h: 0.5 m}
solids: {0: sol, 1: poutre}
points:
  A: origin
  B: [A + L*x1, A + L*x0]
  G: A + a*x1 + h*y1
joints:
  - {type: rotule, solids: [0, 1], at: A}
  - {type: ponctuelle, solids: [0, 1], at: B, normal: y0}
loads:
  - {solid: 1, at: G, force: -P*y0 - T*x0}
