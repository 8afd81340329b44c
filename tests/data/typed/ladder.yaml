# A ladder on a rough floor: the wall pushes with P/(2 tan α).
name: Échelle contre un mur
plane: (O, x, y)
parameters: {L: 4 m, α: 65°, P: 200 N, f: 0.3}
solids: {0: sol et mur, 1: échelle}
points:
  OA: L cos α x
  OB: L sin α y
  G: milieu de [AB]
joints:
  - {type: ponctuelle, solids: [0,1], at: A, normal: y, friction: f}
  - {type: ponctuelle, solids: [0,1], at: B, normal: x}
loads:
  - {solid: 1, at: G, force: -P y}
