name: Gyropode
parameters: {R: 0.2, h: 0.9, mR: 5, JR: 0.1, mS: 90, AS: 12, BS: 10, CS: 2, g: 9.81}
plane: (O, x0, z0)
solids: {0: sol, 1: roue, 2: châssis}
points: [OI = x x0, IA = R z0, AG = h z2]
joints:
  - {type: roulement sans glissement, solids: [0, 1], at: I, distance: x}
  - {type: pivot, solids: [1, 2], axis: (A, y0), angle: ψ, from: 0, actuator: Cm}
gravity: -g z0
masses:
  - {solid: 1, mass: mR, at: A, inertia: JR}
  - {solid: 2, mass: mS, at: G, inertia: [AS, BS, CS]}
