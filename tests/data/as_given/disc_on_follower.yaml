# A disc on a flat follower, given at its point of contact. It is read, with a note, as
# solids: [2, 1], at: [C, B], normal: -j0, radius: R. Both `expect` lines hold.
parameters: {e: 10 mm, R: 20 mm, S: 1 cm^2}
solids: [0, 1, 2]
points: {A: origin, B: A + e*i1, I: B + R*j0, C: A + λ*j0}
joints:
  - {type: pivot, solids: [0, 1], at: A, axis: k0, angle: θ}
  - {type: glissière, solids: [0, 2], at: [A, C], axis: j0, distance: λ}
  - {type: sphère-plan, solids: [1, 2], at: I, normal: j0}
expect:
  - λ = e sin(θ) + R
  - λ' = e θ' cos(θ)
