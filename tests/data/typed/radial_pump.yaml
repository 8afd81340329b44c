# An eccentric under a flat piston: λ = R + e sin θ, and the contact slides at λ θ'.
name: Pompe à pistons radiaux (excentrique et poussoir à plateau)
parameters: {e: 10 mm, R: 25 mm}
solids: {0: bâti, 1: excentrique, 2: piston}
points:
  - OC = e x1
  - CI = R y0
  - OB = λ(t) y0
joints:
  - {type: pivot, solids: [0, 1], axis: (O, z0), angle: θ}
  - {type: pivot glissant, solids: [0, 2], axis: (O, y0), distance: λ}
  - {type: ponctuelle, solids: [1, 2], normal: (I, y0)}
start: {θ': 1500 tr/min}
