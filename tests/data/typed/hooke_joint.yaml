# A universal joint with a starred basis, which is no name. tan θ3 = tan θ1/cos α.
name: Joint de Cardan
parameters: {α: 30°}
solids: {0: bâti, 1: arbre d'entrée, 2: croisillon, 3: arbre de sortie}
bases:
  0*: {from: 0, axis: z0, angle: α}
joints:
  - {type: pivot, solids: [0,1], axis: (O, x0), angle: θ1}
  - {type: pivot, solids: [1,2], axis: (O, y1)}
  - {type: pivot, solids: [2,3], axis: (O, z3)}
  - {type: pivot, solids: [0,3], axis: (O, x0*), angle: θ3}
