name: Roulement à billes
parameters: {r1: 20 mm, r2: 30 mm}
plane: z
solids: {0: bâti, 1: bague intérieure, 2: bague extérieure, 3: bille, 4: cage}
points: [OI = r1 x4, OJ = r2 x4, G: milieu de IJ]
joints:
  - {type: pivot, solids: [0, 1], at: O, angle: θ1}
  - {type: pivot, solids: [0, 2], at: O, angle: θ2}
  - {type: pivot, solids: [0, 4], at: O, angle: θ4}
  - {type: pivot, solids: [4, 3], at: G, angle: θ3, from: 0}
  - {type: RSG, solids: [1, 3], at: I}
  - {type: RSG, solids: [2, 3], at: J}
