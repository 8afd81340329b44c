# A winch behind a reducer: Cm = (Jm + k² (Jt + M R²)) θm'' + k R M g.
name: Treuil de levage
parameters:
  R: 100 mm
  k: 1/20
  Jm: 2e-3 kg.m²
  Jt: 0,5 kg.m²
  M: 200 kg
  g: 9,81 m/s²
  a: 300 mm
solids: {0: bâti, 1: moteur, 2: tambour, 3: charge}
points:
  O: origine
  A: O + a x0
  I: A + R x0
  G: I + y y0
joints:
  - {type: pivot, solids: [0,1], at: O, axis: z0, angle: θm, actuator: Cm}
  - {type: pivot, solids: [0,2], at: A, axis: z0, angle: θt}
  - {type: glissière, solids: [0,3], at: G, axis: y0, distance: y}
  - {type: couplage, law: θt = k θm}
  - {type: couplage, law: y' = R θt'}
gravity: -g y0
masses:
  - {solid: 1, inertia: Jm}
  - {solid: 2, inertia: Jt}
  - {solid: 3, mass: M}
