name: Arbre à pignon hélicoïdal
parameters: {a: 40 mm, b: 60 mm, r: 30 mm, Ft: 1 kN, α: 20°, β: 15°, Fr: Ft tan α / cos β, Fa: Ft tan β}
solids: {0: carter, 1: arbre}
points: [AB = (a + b) x, AI = a x + r y]
joints:
  - {type: rotule, solids: [0, 1], centre: A}
  - {type: linéaire annulaire, solids: [0, 1], axis: (B, x)}
loads:
  - {solid: 1, at: I, force: Fa x - Fr y + Ft z}
  - {solid: 1, torque: -r Ft x}
