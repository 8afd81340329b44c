name: Pompe à pistons axiaux (plateau incliné)
parameters:
  R: 40 mm
  alpha: 15°
  d: 100 mm
  p: 200 bar
  S: 2 cm²
solids: {0: carter, 1: barillet, 2: piston}
bases:
  p: {from: 0, axis: z0, angle: alpha}
points:
  O: origin
  A: O + R*y1
  C: O + d*x0
  B: A + lambda*x1
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: x0, angle: theta, actuator: Cm}
  - {type: pivot glissant, solids: [1, 2], at: [A, B], axis: x1, distance: lambda}
  - {type: ponctuelle, solids: [0, 2], at: [C, B], normal: xp}
inputs: [theta]
start: {theta: 0, theta_dot: 1500 tr/min}
loads:
  - {solid: 2, at: B, force: p*S*x1, by: 1}
expect:
  - lambda = d - R*tan(alpha)*cos(theta)
  - Cm = -p*S*R*tan(alpha)*sin(theta)
