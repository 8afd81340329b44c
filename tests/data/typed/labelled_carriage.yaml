# A carriage on two columns and a screw, with labelled joints: hyperstatism 7.
name: Chariot sur deux colonnes, entraîné par vis
solids: {0: bâti, 1: vis, 2: chariot}
points:
  - OA = a y0
  - OB = -a y0
  - OC = x x0
joints:
  L1: {type: pivot, solids: [0, 1], axis: (O, x0), angle: θ}
  L2: {type: hélicoïdale, solids: [1, 2], axis: (C, x0), pitch: p}
  L3: {type: pivot glissant, solids: [0, 2], axis: (A, x0), distance: x}
  L4: {type: pivot glissant, solids: [0, 2], axis: (B, x0)}
