# A double wishbone by its measured points. At q = 5 deg, Cm = -298.446 N.m.
parameters: {u: 1 mm}
solids: {0: chassis, 1: lower, 2: upper, 3: upright}
points:
  O: origin
  LF: O + u*(176.98*x0 + 252.3*y0 + 124.89*z0)
  LR: O + u*(-175.12*x0 + 281.87*y0 + 126.41*z0)
  UF: O + u*(178.51*x0 + 250.87*y0 + 281.96*z0)
  UR: O + u*(-177.74*x0 + 281.38*y0 + 264.58*z0)
  TI: O + u*(75.89*x0 + 230*y0 + 201*z0)
  LO: LF + u*((8.93 - 176.98)*x1 + (561.42 - 252.3)*y1 + (140.75 - 124.89)*z1)
  UO: [UF + u*((-15.65 - 178.51)*x2 + (545.1 - 250.87)*y2 + (323.75 - 281.96)*z2),
       LO + u*((-15.65 - 8.93)*x3 + (545.1 - 561.42)*y3 + (323.75 - 140.75)*z3)]
  TO: LO + u*((75.89 - 8.93)*x3 + (552.49 - 561.42)*y3 + (240.94 - 140.75)*z3)
  W: LO + u*(-8.93*x3 + (600 - 561.42)*y3 + (232.41 - 140.75)*z3)
joints:
  - {type: revolute, solids: [0, 1], at: LF, axis: "vec(LR,LF)", angle: q, actuator: Cm}
  - {type: revolute, solids: [0, 2], at: UF, axis: "vec(UR,UF)", angle: r}
  - {type: spherical, solids: [1, 3], at: LO}
  - {type: spherical, solids: [2, 3], at: UO}
  - {type: link, solids: [0, 3], at: [TI, TO], length: u*sqrt(322.49^2 + 39.94^2)}
inputs: [q]
loads: [{solid: 3, at: W, force: 1000 N*z0}]
