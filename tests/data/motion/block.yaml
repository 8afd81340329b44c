# A block on a slide. Each study is a classic, with its solution in time.
parameters: {m: 2, k: 50, c: 4, g: 9.81, x_0: 0.1, v_0: 3}
solids: [0, 1]
points: {O: origin, G: O + x*x0}
joints:
  - {type: glissière, solids: [0, 1], at: [O, G], axis: x0, distance: x}
masses: [{solid: 1, mass: m, at: G}]
loads: [{solid: 1, at: G, force: -k*x*x0 - c*x_dot*x0}]
start: {x: x_0}
studies:
  spring: {loads: [{solid: 1, at: G, force: (m*g - k*x)*x0}], start: {x_dot: v_0}}
  thrown: {loads: [{solid: 1, at: G, force: -m*g*x0}], start: {x_dot: v_0}}
  falling: {loads: [{solid: 1, at: G, force: (m*g - c*x_dot*abs(x_dot))*x0}]}
  coasting: {loads: [{solid: 1, at: G, force: -c*x_dot^2*x0}], start: {x_dot: v_0}}
  rising: {loads: [{solid: 1, at: G, force: -(m*g + c*x_dot*abs(x_dot))*x0}], start: {x_dot: v_0}}
  repelled: {loads: [{solid: 1, at: G, force: k*x*x0}]}
