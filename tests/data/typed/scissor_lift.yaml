# A scissor lift whose height H is undeclared. Its ram pushes with W Lc/(2 a sin θ).
name: Scissor lift
plane: xy
parameters: {L: 1200 mm, a: 300 mm, W: 5 kN, c: 400 mm}
solids: {0: base, 1: inner arm, 2: outer arm, 3: platform}
points:
  - OC = L/2 x1
  - OD = L x1
  - OB = s x0
  - BC = L/2 x2
  - BE = L x2
  - OE = H y0
  - CK = a x2
  - EG = c x3
joints:
  - {type: pin, solids: [0, 1], at: O, angle: theta}
  - {type: pin, solids: [1, 2], at: C}
  - {type: pin-in-slot, solids: [0, 2], at: B, axis: x0, distance: s}
  - {type: pin, solids: [2, 3], at: E}
  - {type: pin-in-slot, solids: [3, 1], at: D, axis: x3}
  - {type: hydraulic cylinder, solids: [0, 2], at: [O, K], distance: Lc, actuator: F}
loads:
  - {solid: 3, at: G, force: -W y0}
start: {theta: 30 deg, s: 1 m}
