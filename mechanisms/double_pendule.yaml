name: Pendule double
description: Two uniform rods, released at rest. Its motion is free, so try `simulate`.

parameters:
  L: 400 mm
  m: 500 g
  g: 9.81 m/s^2

solids: {0: bâti, 1: tige haute, 2: tige basse}

points:
  O: origin
  A: O - L*y1
  B: A - L*y2

joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: beta, from: 0}

gravity: -g*y0

masses:
  - {solid: 1, mass: m, rod: [O, A]}
  - {solid: 2, mass: m, rod: [A, B]}

start: {alpha: 70 deg, beta: 110 deg}

expect:
  - Ec(1+2/0) = m*L^2*(4*alpha_dot^2 + beta_dot^2 + 3*alpha_dot*beta_dot*cos(alpha - beta))/6
