# A cylinder that nothing but its rolling holds: x'' = 2 g sin α/3.
name: Cylindre sur plan incliné
parameters: {R: 10 cm, m: 2 kg, α: 20°, g: 9.81}
plane: z
solids: {0: plan, 1: cylindre}
points:
  OI: x x0
  IC: R y0
joints:
  - {type: roulement sans glissement, solids: [0,1], at: I, angle: θ}
gravity: g (sin α x0 - cos α y0)
masses:
  - {solid: 1, mass: m, at: C, inertia: m R²/2}
