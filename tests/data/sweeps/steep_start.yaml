# A rotor brought up to speed in a fraction of a millisecond: C is greatest at t = 0, J*w/tau.
parameters: {J: 0.01 kg.m^2, w: 100 rad/s, tau: 0.2 ms}
solids: [0, 1]
points: {O: origin}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: C}
masses: [{solid: 1, inertia: [0, 0, J]}]
inputs: [t]
motion: {theta: w*(t - tau*(1 - exp(-t/tau)))}
