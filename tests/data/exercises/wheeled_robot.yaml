parameters: {R: 0.1 m, w: 0.2 m, M: 10 kg, J: 0.3 kg.m^2, I: 0.01 kg.m^2, c: 0.05 m}
solids: [0, 1, 2, 3]
points: {O: origin, A: C + w*y1, B: C - w*y1, G: C + c*x1, P: A - R*z0, Q: B - R*z0}
joints:
 - {type: appui plan, solids: [0, 1], at: [O, C], normal: z0, angle: psi, distances: [x, y]}
 - {type: pivot, solids: [1, 2], at: A, axis: y1, angle: ql, actuator: Cl}
 - {type: pivot, solids: [1, 3], at: B, axis: y1, angle: qr, actuator: Cr}
 - {type: roulement, solids: [0, 2], at: P}
 - {type: roulement, solids: [0, 3], at: Q}
inputs: [ql, qr]
masses: [{solid: 1, mass: M, at: G, inertia: [0, 0, J]}]
