# A scissor lift driven by a horizontal jack: Fv = -(W + Wa/2)/tan(phi).
parameters: {L: 500 mm, W: 1000 N, Wa: 200 N, c: 300 mm}
solids: {0: base, 1: arm, 2: arm, 3: table, 4: slider}
points:
  O: origin
  C: O + L*x1
  E: C + L*x1
  B: C - L*x2
  D: C + L*x2
  G: D + c*x3
joints:
  - {type: revolute, solids: [0, 1], at: O, axis: z0, angle: phi}
  - {type: revolute, solids: [1, 2], at: C, axis: z0}
  - {type: revolute, solids: [2, 4], at: B, axis: z0}
  - {type: prismatic, solids: [0, 4], at: [O, B], axis: x0, distance: x, actuator: Fv}
  - {type: revolute, solids: [2, 3], at: D, axis: z0}
  - {type: sphere-plane, solids: [3, 1], at: [D, E], normal: y3}
inputs: [x]
start: {x: 866 mm, phi: 30 deg}
loads:
  - {solid: 3, at: G, force: -W*y0}
  - {solid: 1, at: C, force: -Wa*y0}
expect:
  - Fv = -(W + Wa/2)/tan(phi)
