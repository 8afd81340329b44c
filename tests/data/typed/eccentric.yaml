# An eccentric whose contact is given at a moving point: λ = R + e sin θ.
name: Excentrique et poussoir à plateau
parameters: {e: 10 mm, R: 30 mm, k: 5 N/mm, l0: 10 mm, m: 300 g, ω: 600 tr/min}
solids: {0: bâti, 1: excentrique, 2: poussoir}
points:
  OC: e x1
  CI: R y0
  OA: λ y0
joints:
  - {type: pivot, solids: [0,1], at: O, axis: z, angle: θ, actuator: Cm}
  - {type: glissière, solids: [0,2], at: A, axis: y, distance: λ}
  - {type: ponctuelle, solids: [1,2], at: I, normal: y}
motion: {θ: ω t}
masses: [{solid: 2, mass: m, at: A}]
loads:
  - {solid: 2, at: A, force: -k (λ - l0) y}
