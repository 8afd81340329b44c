# A bead on a rough rod that turns: the Coriolis force gives the friction 2 f m w r_dot.
parameters: {m: 1, w: 3, f: 0.2, c: 0.1}
plane: z0
solids: [0, 1, 2]
points: {O: origin, G: O + r*x1}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: a}
  - {type: glissière, solids: [1, 2], at: [O, G], axis: x1, distance: r, friction: f, viscous: c}
masses: [{solid: 2, mass: m, at: G}]
motion: {a: w*t}
start: {r: 0.1}
