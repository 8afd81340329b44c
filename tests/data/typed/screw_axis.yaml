# A screw axis with an ambiguous ratio. Cm = (Jm + r² (Jv + M p²)) θm'' + r p Fr, p per radian.
name: Axe linéaire, moteur + réducteur + vis à billes
parameters: {r: 1/5, p: 10 mm/tr, Jm: 1.2 kg.cm², Jv: 4 kg.cm², M: 60 kg, Fr: 500 N}
solids: {0: bâti, 1: rotor, 2: vis, 3: table}
points: {O: origine}
joints:
  - {type: pivot, solids: [0,1], at: O, axis: x, angle: θm, actuator: Cm}
  - {type: pivot, solids: [0,2], at: O, axis: x, angle: θv}
  - {type: réducteur, solids: [1,2], ratio: r}
  - {type: hélicoïdale, solids: [2,3], at: O, axis: x, pitch: p}
  - {type: glissière, solids: [0,3], axis: x, distance: λ}
masses:
  - {solid: 1, inertia: Jm}
  - {solid: 2, inertia: Jv}
  - {solid: 3, mass: M}
loads:
  - {solid: 3, force: Fr x}
