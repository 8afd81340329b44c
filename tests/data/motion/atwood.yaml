# Atwood's machine: (m1 + m2) x_ddot = (m1 - m2) g.
parameters: {m1: 1, m2: 2, g: 9.81, L: 2, d: 0.3}
solids: [0, 1, 2]
points: {O: origin, K: O + d*x0, A: O - x*y0, B: K - y*y0}
joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: -y0, distance: x}
  - {type: glissière, solids: [0, 2], at: [K, B], axis: -y0, distance: y}
  - {type: câble, solids: [1, 2], at: [A, B], through: [O, K], length: L}
gravity: -g*y0
masses: [{solid: 1, mass: m1, at: A}, {solid: 2, mass: m2, at: B}]
start: {x: 0.8, y: 0.9}
