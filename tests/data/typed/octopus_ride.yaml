# A fairground ride: V(M,2/0) = α' (L y1 − R y2).
name: Manège pieuvre
solids: {0: sol, 1: bras, 2: nacelle}
points:
  - O0O1 = L x1 + h z0
  - O1M = R x2
joints:
  - {type: pivot, solids: [0,1], axis: (O0, z0), angle: α}
  - {type: pivot, solids: [1,2], axis: (O1, z1), angle: β}
constraints: ["β' = -2 α'"]
