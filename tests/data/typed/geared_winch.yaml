# A winch with an ambiguous ratio. Its equivalent inertia is Jm + k² (Jt + M R²).
name: Treuil de levage
parameters: {Jm: 0.01 kg.m², Jt: 0.8 kg.m², M: 500 kg, R: 150 mm, k: 1/40, g: 9.81 m/s², e: 200 mm}
solids: {0: bâti, 1: rotor, 2: tambour, 3: charge}
points:
  - OA = e x0
  - AI = R x0
  - IG = y y0
joints:
  - {type: pivot, solids: [0, 1], axis: (O, z0), angle: θm, actuator: Cm}
  - {type: pivot, solids: [0, 2], axis: (A, z0), angle: θt}
  - {type: réducteur, solids: [1, 2], ratio: k}
  - {type: glissière, solids: [0, 3], axis: y0, distance: y}
  - {type: roulement sans glissement, solids: [2, 3], at: I}
gravity: -g y0
masses:
  - {solid: 1, inertia: Jm}
  - {solid: 2, inertia: Jt}
  - {solid: 3, mass: M, at: G}
