# Three free masses and two springs: the frequencies are 0, sqrt(K/m) and sqrt(3 K/m).
parameters: {m: 1, K: 100}
solids: [0, 1, 2, 3]
points: {O: origin, A: O + a*x0, B: O + b*x0, C: O + c*x0}
joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: x0, distance: a}
  - {type: glissière, solids: [0, 2], at: [O, B], axis: x0, distance: b}
  - {type: glissière, solids: [0, 3], at: [O, C], axis: x0, distance: c}
masses: [{solid: 1, mass: m, at: A}, {solid: 2, mass: m, at: B}, {solid: 3, mass: m, at: C}]
loads: [{solid: 2, by: 1, at: B, force: -K*(b-a)*x0}, {solid: 3, by: 2, at: C, force: -K*(c-b)*x0}]
