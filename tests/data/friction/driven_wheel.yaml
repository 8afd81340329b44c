# A car drives on its rear wheel. It needs a coefficient of L a/(b g + h a) at an acceleration a,
# and its front wheel lifts beyond a = g (L - b)/h.
parameters: {L: 2.5 m, b: 1.2 m, h: 0.6 m, R: 0.3 m, M: 1000 kg, g: 9.81 m/s², f: 0.7}
plane: z0
solids: [0, 1, 2, 3]
points:
  O: origin
  C:
  D: C + L*x1
  G: C + (L - b)*x1 + (h - R)*y1
  A: C - R*y0
  B: D - R*y0
joints:
  - {type: appui plan, solids: [0, 1], at: [O, C], normal: z0, distances: [x, y], angle: phi}
  - {type: pivot, solids: [1, 2], at: C, actuator: Cm}
  - {type: pivot, solids: [1, 3], at: D}
  - {type: roulement, solids: [0, 2], at: A, friction: f}
  - {type: roulement, solids: [0, 3], at: B}
inputs: [x]
start: {y: 0.3 m}
gravity: -g*y0
masses:
  - {solid: 1, mass: M, at: G}
