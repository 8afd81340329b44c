# An isostatic boat crane: the ram at C bears Fv f/c.
name: Console portante de bateau
parameters: {a: 2 m, b: 4 m, c: 2 m, e: 2 m, f: 6 m, m: 4000 kg, Fv: 15 kN, g: 9.81}
solids: {0: quai, 1: console}
points:
  AB: b z
  AG: f y + e z
  AC: c y
joints:
  - {type: rotule, solids: [0,1], at: A}
  - {type: linéaire annulaire, solids: [0,1], at: B, axis: z}
  - {type: ponctuelle, solids: [0,1], at: C, normal: x}
loads:
  - {solid: 1, at: G, force: -m g z}
  - {solid: 1, at: G, force: -Fv x}
