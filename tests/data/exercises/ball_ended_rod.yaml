parameters: {a: 0.1 m, l: 0.5 m, c: 0.3 m, d: 0.4 m, m: 2 kg, g: 9.81 m/s^2}
solids: [0, 1, 2, 3]
points: {O: origin, A: O + a*x1, B: [A + l*x2, C + c*z3], C: O + d*y0}
joints:
 - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha, actuator: Cm}
 - {type: rotule, solids: [1, 2], at: A}
 - {type: rotule, solids: [2, 3], at: B}
 - {type: pivot, solids: [0, 3], at: C, axis: x0, angle: gamma}
inputs: [alpha]
gravity: -g*z0
masses: [{solid: 2, mass: m, rod: [A, B]}]
start: {gamma: 0}
