# A plane on ten point contacts: its mobility is 3 and its hyperstatism 7.
solids: {0: ground, 1: plane}
points:
  O: origin
  G:
  P1: G + (28)*x1 + (0.4)*y1
  P2: G + (28)*x1 + (-0.4)*y1
  P3: G + (-1)*x1 + (4.5)*y1
  P4: G + (-1)*x1 + (-4.5)*y1
  P5: G + (-1)*x1 + (6)*y1
  P6: G + (-1)*x1 + (-6)*y1
  P7: G + (-3)*x1 + (4.5)*y1
  P8: G + (-3)*x1 + (-4.5)*y1
  P9: G + (-3)*x1 + (6)*y1
  P10: G + (-3)*x1 + (-6)*y1
joints:
  - {type: ponctuelle, solids: [0, 1], at: [O, P1], normal: z0}
  - {type: ponctuelle, solids: [0, 1], at: [O, P2], normal: z0}
  - {type: ponctuelle, solids: [0, 1], at: [O, P3], normal: z0}
  - {type: ponctuelle, solids: [0, 1], at: [O, P4], normal: z0}
  - {type: ponctuelle, solids: [0, 1], at: [O, P5], normal: z0}
  - {type: ponctuelle, solids: [0, 1], at: [O, P6], normal: z0}
  - {type: ponctuelle, solids: [0, 1], at: [O, P7], normal: z0}
  - {type: ponctuelle, solids: [0, 1], at: [O, P8], normal: z0}
  - {type: ponctuelle, solids: [0, 1], at: [O, P9], normal: z0}
  - {type: ponctuelle, solids: [0, 1], at: [O, P10], normal: z0}
expect: [mobility = 3, hyperstatism = 7]
