# A direct-current motor starts a flywheel. With tau = J R/k² = 0.8 s, theta_dot = U/k (1 - exp(-t/tau)): 151.709 rad/s at t = tau.
parameters: {J: 1e-3 kg.m^2, k: 0.05, R: 2, U: 12}
solids: [0, 1]
points: {O: origin}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: Cm}
masses: [{solid: 1, inertia: [0, 0, J]}]
efforts: {Cm: k*(U - k*theta_dot)/R}
start: {theta: 0, theta_dot: 0}
