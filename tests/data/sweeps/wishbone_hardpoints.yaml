# A double wishbone by its hardpoints. At q = 10 deg, OW = (-2.112046, 589.448677, 284.434714) mm.
length_unit: mm
solids: {0: chassis, 1: lower arm, 2: upper arm, 3: upright}
points:
  O: [0, 0, 0]
  LF: [176.98, 252.3, 124.89]
  LR: [-175.12, 281.87, 126.41]
  LO: [8.93, 561.42, 140.75]
  UF: [178.51, 250.87, 281.96]
  UR: [-177.74, 281.38, 264.58]
  UO: [-15.65, 545.1, 323.75]
  TI: [75.89, 230, 201]
  TO: [75.89, 552.49, 240.94]
  W: {at: [0, 600, 232.41], solid: 3}
joints:
  - {type: revolute, solids: [0, 1], at: LF, axis: "vec(LR,LF)", angle: q}
  - {type: revolute, solids: [0, 2], at: UF, axis: "vec(UR,UF)"}
  - {type: spherical, solids: [1, 3], at: LO}
  - {type: spherical, solids: [2, 3], at: UO}
  - {type: link, solids: [0, 3], at: [TI, TO]}
inputs: [q]
