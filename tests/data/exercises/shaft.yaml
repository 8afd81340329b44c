parameters: {a: 0.1 m, L: 0.4 m, r: 0.05 m, Ft: 900 N, Fr: 330 N, Fa: 200 N}
solids: [0, 1]
points: {A: origin, B: A + L*x0, B1: A + L*x1, I: A + a*x0 + r*y0}
joints:
  - {type: rotule, solids: [0, 1], at: A}
  - {type: linéaire annulaire, solids: [0, 1], at: [B, B1], axis: x0}
loads:
  - {solid: 1, at: I, force: Fa*x0 - Fr*y0 + Ft*z0}
  - {solid: 1, torque: -r*Ft*x0}
