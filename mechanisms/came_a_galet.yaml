name: Came à galet, loi de levée par morceaux

parameters:
  R: 40 mm      # from the axis to the roller's centre, follower down
  h: 10 mm      # lift
  r: 8 mm       # roller
  m: 200 g
  F0: 20 N      # preload of the spring
  k: 2000 N/m

solids: {0: bâti, 1: came, 2: poussoir}

points:
  O: origin

joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: Cm}
  - {type: glissière, solids: [0, 2], at: [O, A], axis: y0, distance: lambda}
  - type: came
    solids: [1, 2]
    at: A
    # A harmonic rise from 0 to 90°, a dwell, a return from 180° to 270°, a dwell.
    law: >-
      lambda = R + h/2*(1 - cos(2*min(mod(theta, 360°), 90°)))
      - h/2*(1 - cos(2*min(max(mod(theta, 360°) - 180°, 0), 90°)))

inputs: [theta]
start: {theta: 0, theta_dot: 600 tr/min}

masses:
  - {solid: 2, mass: m, at: A}
loads:
  - {solid: 2, at: A, force: -(F0 + k*(lambda - R))*y0, by: 0}

expect:
  - F(1->2).y0 = F0 + k*(lambda - R) + m*lambda_ddot
  - F(1->2).V(A,2/1) = 0
