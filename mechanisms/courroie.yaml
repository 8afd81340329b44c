name: Transmission par poulies et courroie

parameters:
  R1: 30 mm
  R2: 75 mm
  e: 250 mm

solids: {0: bâti, 1: poulie motrice, 2: poulie réceptrice}

points:
  A: origin
  B: A + e*x0
  P: A + R1*x1
  Q: B + R2*x2

joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0, angle: theta1}
  - {type: pivot, solids: [0, 2], at: B, axis: z0, angle: theta2}
  - {type: courroie, solids: [1, 2], radii: [R1, R2]}

inputs: [theta1]
start: {theta1_dot: 1500 tr/min}

expect:
  - theta2 = R1/R2*theta1
  # Both rims move at the speed of the belt.
  - V(Q,2/0).y2 = V(P,1/0).y1
  - mobility = 1
