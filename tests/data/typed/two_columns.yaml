# A carriage on two columns and a screw: mobility 1, hyperstatism 7.
name: Chariot sur deux colonnes, entraîné par vis
solids: [0, 1, 2]
points:
  OA: -e y0
  OB: e y0
  OC: x x0
joints:
  - {type: pivot glissant, solids: [0, 2], at: A, axis: x0}
  - {type: pivot glissant, solids: [0, 2], at: B, axis: x0}
  - {type: pivot, solids: [0, 1], at: O, axis: x0, angle: θ}
  - {type: hélicoïdale, solids: [1, 2], at: C, axis: x0, pitch: p, distance: x}
