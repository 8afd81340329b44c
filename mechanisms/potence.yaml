name: Potence à tirant
description: Un dessin coté par des lettres, pour un exercice de statique plane.

plane: z

parameters: {a: 1.5 m, h: 0.8 m, L: 2.4 m, P: 5 kN}

solids: {0: mur, 1: flèche, 2: tirant}

points:
  A: [0, 0]
  B: [a, 0]
  C: [0, h]
  D: [L, 0]

joints:
  - {type: pivot, solids: [0, 1], at: A}
  - {type: pivot, solids: [1, 2], at: B}
  - {type: pivot, solids: [0, 2], at: C}

loads:
  - {solid: 1, at: D, force: -P*y}

expect:
  - F(2->1) = P*L*(y/a - x/h)
  - F(0->1) = P*L/h*x + P*(1 - L/a)*y
  - hyperstatism = 0
