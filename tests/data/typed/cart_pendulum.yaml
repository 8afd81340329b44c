# A pendulum on a cart: its moment at A is (J + m L²) θ'' − m L x'' cos θ.
name: Pendule inversé sur chariot
parameters: [M, m, L, J, g]
solids: {0: sol, 1: chariot, 2: pendule}
points:
  OA: x(t) x0
  AG: L y2
joints:
  - {type: glissière, solids: [0,1], axis: x0, distance: x, actuator: F}
  - {type: pivot, solids: [1,2], at: A, axis: z0, angle: θ}
gravity: -g y0
masses:
  1: {mass: M, at: A}
  2: {mass: m, at: G, inertia: J, about: G}
