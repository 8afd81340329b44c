name: Benne basculante
description: Un dessin, c'est-à-dire chaque point une seule fois, benne baissée.

length_unit: mm
plane: z

parameters: {M: 2000 kg, g: 9.81 m/s²}

solids: {0: châssis, 1: benne, 2: corps du vérin, 3: tige du vérin}

points:
  O: [0, 0]
  A: [1200, -600]
  B: [2000, 0]
  G: [1500, 600]

joints:
  - {type: pivot, solids: [0, 1], at: O, angle: theta}
  - {type: pivot, solids: [0, 2], at: A, angle: beta}
  - {type: glissière, solids: [2, 3], at: [A, B], axis: AB, distance: lambda, actuator: F}
  - {type: pivot, solids: [3, 1], at: B}

inputs: [theta]
gravity: -g*y
masses:
  - {solid: 1, mass: M, at: G}

expect:
  - lambda = norm(AB)
  - F*lambda_dot = M*dot(g*y + A(G,1/0), V(G,1/0))
  - hyperstatism = 0
