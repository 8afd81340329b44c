name: Robot plan à deux axes, angles relatifs

parameters:
  L1: 400 mm
  L2: 300 mm

solids: {0: socle, 1: bras, 2: avant-bras}

points:
  O: origin
  A: O + L1*x1
  B: A + L2*x2

joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta1}
  - {type: pivot, solids: [1, 2], at: A, axis: z0, angle: theta2}

start: {theta1: 30 deg, theta2: 45 deg}

expect:
  - OB.x0 = L1*cos(theta1) + L2*cos(theta1 + theta2)
  - OB.y0 = L1*sin(theta1) + L2*sin(theta1 + theta2)
  - norm(OB) = sqrt(L1^2 + L2^2 + 2*L1*L2*cos(theta2))
  - V(B,2/0) = L1*theta1_dot*y1 + L2*(theta1_dot + theta2_dot)*y2
  - A(B,2/0) = L1*(theta1_ddot*y1 - theta1_dot^2*x1)
    + L2*((theta1_ddot + theta2_ddot)*y2 - (theta1_dot + theta2_dot)^2*x2)
