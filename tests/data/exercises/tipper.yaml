parameters: {a: 0.9 m, b: 0.6 m, L: 1.2 m, P: 5000 N}
solids: [0, 1, 2, 3]
points: {O: origin, A: O + a*x0, B: O + b*x1, G: O + L*x1}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta}
  - {type: pivot, solids: [0, 2], at: A, axis: z0, angle: beta}
  - {type: glissière, solids: [2, 3], at: [A, B], axis: x2, distance: lambda, actuator: F}
  - {type: pivot, solids: [3, 1], at: B, axis: z0}
inputs: [theta]
start: {theta: 40 deg, beta: 130 deg, lambda: 0.6 m}
loads: [{solid: 1, at: G, force: -P*y0}]
expect:
  - F = P*L*cos(theta)/(b*sin(beta - theta))
