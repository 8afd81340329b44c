# Two epicyclic stages in series.
# At any speed, theta41_dot/theta21_dot = Z21 Z31/((Z21 + Z0)(Z31 + Z0)) = 0.00478158.
parameters: {Z21: 13, Z22: 81, Z0: Z21 + 2*Z22, Z31: 13, Z32: 81, R21: , R22: }
solids: {0: couronne, 21: planétaire, 22: satellite, 31: porte-satellite, 32: satellite 2, 41: porte-satellite 2}
points:
  A: origin
  B: A + (R21+R22)*y31
  C: A + (R21+R22)*y41
joints:
  - {type: pivot, solids: [0, 21], at: A, axis: z0, angle: theta21}
  - {type: pivot, solids: [0, 31], at: A, axis: z0, angle: theta31}
  - {type: pivot, solids: [0, 41], at: A, axis: z0, angle: theta41}
  - {type: pivot, solids: [31, 22], at: B, axis: z0}
  - {type: pivot, solids: [41, 32], at: C, axis: z0}
  - {type: engrenage, solids: [21, 22], teeth: [Z21, Z22]}
  - {type: engrenage, solids: [22, 0], teeth: [Z22, Z0], internal: true}
  - {type: engrenage, solids: [31, 32], teeth: [Z31, Z32]}
  - {type: engrenage, solids: [32, 0], teeth: [Z32, Z0], internal: true}
