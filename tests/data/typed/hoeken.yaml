# Hoeken's linkage: P is 80 mm high at θ = 0 and ±90°.
name: Hoeken straight-line linkage
units: mm
plane: xy
solids: [ground, crank, coupler, rocker]
points:
  O2: [0, 0]
  O4: [40, 0]
  A: [-20, 0]
  B: [10, 40]
  P: {at: [40, 80], solid: coupler}
joints:
  - {type: revolute, solids: [ground, crank], at: O2, angle: theta, actuator: T}
  - {type: revolute, solids: [crank, coupler], at: A}
  - {type: revolute, solids: [coupler, rocker], at: B}
  - {type: revolute, solids: [rocker, ground], at: O4}
loads:
  - {solid: coupler, at: P, force: [10 N, 0]}
start: {theta_dot: 60 rpm}
