# A car whose contact at A is placed from B. YA01 = 4911.5 N, YB01 = 5878.5 N.
parameters: {P: 10 790 N, Fair: 500 N}
solids: {0: route, 1: voiture}
points:
  B: origin
  A: B - 2260 mm*x1
  G: A + 1260 mm*x1 + 520 mm*y1
  K: G + 100 mm*y1
joints:
  - {type: ponctuelle, solids: [0, 1], at: [B, A], normal: y0}
  - {type: pivot, solids: [0, 1], at: B, axis: z0, angle: th}
loads:
  - {solid: 1, at: G, force: -P*y0}
  - {solid: 1, at: K, force: -Fair*x0}
start: {th: 0}
