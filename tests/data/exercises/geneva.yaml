parameters: {d: 0.1 m, J: 0.01 kg.m^2, Cr: 2 N.m}
solids: [0, 1, 2]
points: {A: origin, B: A + d*x0}
joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0, angle: alpha, actuator: Cm}
  - {type: pivot, solids: [0, 2], at: B, axis: z0, angle: beta}
  - {type: croix de Malte, solids: [1, 2], slots: 6}
inputs: [alpha]
masses: [{solid: 2, inertia: [0, 0, J]}]
loads: [{solid: 2, torque: Cr*z0}]
