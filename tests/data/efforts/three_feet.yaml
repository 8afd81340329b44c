# A frame on three feet. The moment about the line through two of them gives the third.
parameters: {L: 1 m, Rp: 0.5 m, H: 1 m, Mt: 1500 kg, mp: 1.05 kg, mn: 1 kg, g: 9.81 m/s²}
solids: {0: sol, 1: châssis, 2: bras}
points:
  O: origin
  P1: [O + Rp*x1, O + Rp*x0]
  P2: [O - Rp/2*x1 + Rp*sqrt(3)/2*y1, O - Rp/2*x0 + Rp*sqrt(3)/2*y0]
  P3: [O - Rp/2*x1 - Rp*sqrt(3)/2*y1, O - Rp/2*x0 - Rp*sqrt(3)/2*y0]
  A: O + H*z1
  Mp: A + L*x2
  Mm: A - L*x2
joints:
  - {type: ponctuelle, solids: [0, 1], at: P1, normal: z0}
  - {type: rotule, solids: [0, 1], at: P2}
  - {type: sphère-cylindre, solids: [0, 1], at: P3, axis: y0}
  - {type: pivot, solids: [1, 2], at: A, axis: z1, angle: θ, actuator: Cm}
gravity: -g*z0
masses:
  - {solid: 1, mass: Mt, at: O}
  - {solid: 2, mass: mp, at: Mp}
  - {solid: 2, mass: mn, at: Mm}
