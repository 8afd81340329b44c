name: Engrenage droit à contact extérieur

parameters:
  Z1: 18
  Z2: 45
  module: 2 mm

solids: {0: bâti, 1: pignon, 2: roue}

points:
  A: origin
  I: A + module*Z1/2*x0   # where the pitch circles touch
  B: I + module*Z2/2*x0

joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0, angle: theta1}
  - {type: pivot, solids: [0, 2], at: B, axis: z0, angle: theta2}
  - {type: engrenage, solids: [1, 2], teeth: [Z1, Z2]}

inputs: [theta1]
start: {theta1_dot: 1500 tr/min}

expect:
  - theta2 = -Z1/Z2*theta1
  - V(I,1/0) = module*Z1/2*theta1_dot*y0
  - V(I,2/1) = 0
  - mobility = 1
