name: Rectangular Bricard linkage, overconstrained
solids: [0,1,2,3,4,5]
points: {P0: [0,0,1], P1: [1,0,1], P2: [1,0,0], P3: [1,1,0], P4: [0,1,0], P5: [0,1,1]}
joints:
  - {type: pivot, solids: [0,1], at: P0, axis: z, angle: q}
  - {type: pivot, solids: [1,2], at: P1, axis: y}
  - {type: pivot, solids: [2,3], at: P2, axis: x}
  - {type: pivot, solids: [3,4], at: P3, axis: z}
  - {type: pivot, solids: [4,5], at: P4, axis: y}
  - {type: pivot, solids: [5,0], at: P5, axis: x}
gravity: -9.81*y
masses:
  - {solid: 1, mass: 1, rod: [P0,P1]}
  - {solid: 2, mass: 1, rod: [P1,P2]}
  - {solid: 3, mass: 1, rod: [P2,P3]}
  - {solid: 4, mass: 1, rod: [P3,P4]}
  - {solid: 5, mass: 1, rod: [P4,P5]}
