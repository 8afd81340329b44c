# A gravity dam. The water pushes with ρ g l h²/2, at a third of the height.
name: Barrage-poids
parameters: {h: 30 m, a: 20 m, l: 80 m, ρ: 1000 kg/m³, ρb: 2500 kg/m³, g: 9.81 m/s²}
solids: {0: sol, 1: barrage}
points:
  - OA = a x
  - OB = h z
  - OG = a/3 x + h/3 z
joints:
  - {type: encastrement, solids: [0, 1], at: O}
gravity: -g z
masses:
  - {solid: 1, mass: ρb a h l/2, at: G}
loads:
  - {solid: 1, along: [O, B], abscissa: z, per_length: ρ g (h - z) l x}
