# A slider-crank whose piston rubs. The friction changes the thrust of the rod, and so the normal
# force that causes it: that thrust is (P + m x_ddot)/(cos(beta) ± f sin(beta)).
parameters: {e: 40 mm, L: 140 mm, f: 0.15, P: 800 N, m: 0.6 kg, c: 0.02 N.m.s}
plane: z0
solids: [0, 1, 2, 3]
points: {O: origin, A: O + e*x1, B: A + L*x2}
joints:
  - {type: pivot, solids: [0, 1], at: O, angle: theta, actuator: C, viscous: c}
  - {type: pivot, solids: [1, 2], at: A, angle: beta, from: 0}
  - {type: pivot, solids: [3, 2], at: B}
  - {type: glissière, solids: [0, 3], at: [O, B], axis: x0, distance: x, friction: f}
start: {x: 180 mm}
masses:
  - {solid: 3, mass: m, at: B}
loads:
  - {solid: 3, at: B, force: -P*x0}
