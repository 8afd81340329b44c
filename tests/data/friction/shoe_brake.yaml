# A shoe on a lever brakes a drum. It holds R b F f/(a ± c f), and locks one way from f = a/c.
parameters: {R: 0.2 m, a: 0.3 m, b: 0.8 m, c: 0.1 m, F: 100 N, f: 0.4}
plane: z0
solids: [0, 1, 2]
points: {O: [0,0], I: O + R*y0, A: O - a*x0 + (R + c)*y0, B: {at: A + b*x0, solid: 2}}
joints:
  - {type: pivot, solids: [0, 1], at: O, angle: theta, actuator: C}
  - {type: pivot, solids: [0, 2], at: A}
  - {type: sphère-plan, solids: [2, 1], at: [I, O], radius: R, normal: -y0, friction: f}
loads: [{solid: 2, at: B, force: -F*y0}]
