# A cylinder that rolls down a slope: x'' = 2 g sin α/3.
name: Cylindre qui roule sur un plan incliné
plane: z0
parameters: [m, R, h, α, g]
solids: {0: plan, 1: cylindre}
bases: {g: {from: 0, axis: z0, angle: α}}
points:
  - OI = x x0
  - IG = R y0
joints:
  - {type: roulement sans glissement, solids: [0, 1], at: I, normal: y0, angle: θ, distance: x}
gravity: g (sin(α) x0 - cos(α) y0)
masses:
  - {solid: 1, shape: cylindre, mass: m, at: G, axis: z0, radius: R, length: h}
