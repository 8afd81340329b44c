parameters: {b: 30 deg, Cr: 10 N.m, J: 0.1 kg.m^2}
solids: [0, 1, 2]
bases: {0p: {from: 0, axis: z0, angle: b}}
points: {O: origin}
joints:
 - {type: pivot, solids: [0, 1], at: O, axis: x0, angle: e, actuator: Cm}
 - {type: pivot, solids: [0, 2], at: O, axis: x0p, from: 0p, angle: s}
 - {type: cardan, solids: [1, 2], at: O, axes: [y1, z2]}
inputs: [e]
masses: [{solid: 2, inertia: [J, 0, 0]}]
loads: [{solid: 2, torque: -Cr*x0p}]
start: {s: 0}
