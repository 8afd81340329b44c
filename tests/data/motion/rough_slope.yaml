# A block thrown up a rough slope slows at g (sin(alpha) + f cos(alpha)).
parameters: {m: 2, f: 0.3, g: 9.81, alpha: 30 deg, v_0: 3}
solids: [0, 1]
points: {O: origin, G: O + x*x0}
joints:
  - {type: glissière, solids: [0, 1], at: [O, G], axis: x0, distance: x, friction: f}
gravity: -g*(sin(alpha)*x0 + cos(alpha)*y0)
masses: [{solid: 1, mass: m, at: G}]
start: {x_dot: v_0}
