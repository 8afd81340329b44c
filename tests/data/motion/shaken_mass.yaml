# A seismometer: m y_ddot + c y_dot + K y = m a w^2 sin(w t).
solids: [0, 1, 2]
points: {O: origin, A: O + u*y0, G: A + y*y0}
joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: y0, distance: u}
  - {type: glissière, solids: [1, 2], at: [A, G], axis: y0, distance: y, viscous: c}
masses: [{solid: 2, mass: m}]
loads: [{solid: 2, by: 1, at: G, force: -K*y*y0}]
motion: {u: a*sin(w*t)}
