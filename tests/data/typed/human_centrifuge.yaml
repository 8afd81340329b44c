# A centrifuge of three axes. The point I bears 9 g at ψ' = √(9 g/R).
name: Centrifugeuse humaine
parameters: {R: 8 m, a: 0.5 m, g: 9.81 m/s²}
solids: {0: bâti, 1: bras, 2: anneau, 3: nacelle}
points:
  - OI = -R y1
  - IG = a z3
joints:
  - {type: pivot, solids: [0, 1], axis: (O, z0), angle: ψ}
  - {type: pivot, solids: [1, 2], axis: (I, x1), angle: θ}
  - {type: pivot, solids: [2, 3], axis: (I, y2), angle: φ}
