# A rotor to balance: m1 = M a (d2 - c)/(r (d1 + d2)), m2 = M a (d1 + c)/(r (d1 + d2)), opposite G.
parameters: {M: 8 kg, a: 2 mm, c: 50 mm, alpha: 30 deg, r: 200 mm, d1: 40 mm, d2: 150 mm, m1: , m2: , phi1: , phi2: }
solids: [0, 1]
bases:
  u: {from: 1, axis: z1, angle: alpha}
  p: {from: 1, axis: z1, angle: phi1}
  q: {from: 1, axis: z1, angle: phi2}
points:
  O: origin
  G: O + a*x_u + c*z0
  P1: O + r*x_p - d1*z0
  P2: O + r*x_q + d2*z0
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: Cm}
masses:
  - {solid: 1, mass: M, at: G}
  - {solid: 1, mass: m1, at: P1}
  - {solid: 1, mass: m2, at: P2}
