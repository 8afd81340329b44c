# A slider under 10 N and a pulse of a millisecond: Fm peaks at 1010 N, at t = 3.21 s.
parameters: {m: 1 kg, F0: 1000 N, t0: 3.21 s, tau: 1 ms, v: 0.1 m/s}
solids: [0, 1]
points: {O: origin}
joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: x0, distance: x, actuator: Fm}
inputs: [t]
motion: {x: v*t}
loads: [{solid: 1, at: A, force: -(10 N + F0*exp(-((t - t0)/tau)^2))*x0}]
