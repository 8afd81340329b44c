# A human centrifuge: G is a − b sin θ from the axis.
name: Centrifugeuse humaine
parameters: {a: 7 m, b: 1.2 m, m: 80 kg, g: 9.81 m/s²}
solids: {S0: bâti, S1: bras, S2: cabine}
points:
  - OA = a x1
  - AG = -b z2
joints:
  - {type: pivot, solids: [S0, S1], at: O, axis: z0, angle: ψ}
  - {type: pivot, solids: [S1, S2], at: A, axis: y1, angle: θ}
gravity: -g z0
masses:
  - {solid: S2, mass: m, at: G}
