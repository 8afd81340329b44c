# An axial piston pump whose swash plate goes through C: λ = d − R cos θ tan α.
name: Pompe à pistons axiaux
parameters:
  R: 30 mm
  α: 15°
  d: 80 mm
solids: {0: carter, 1: barillet, 2: piston}
bases:
  3: {from: 0, axis: z0, angle: α}
points:
  OA: R y1
  AB: λ x1
  OC: d x0
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: x0, angle: θ}
  - {type: pivot glissant, solids: [1, 2], at: A, axis: x1, distance: λ}
  - {type: ponctuelle, solids: [2, 0], at: B, normal: x3}
inputs: θ
start: {θ_dot: 1500 tr/min}
