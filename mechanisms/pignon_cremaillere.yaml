name: Pignon et crémaillère

parameters:
  R: 20 mm

solids: {0: bâti, 1: pignon, 2: crémaillère}

points:
  O: origin
  I: O - R*y0   # where the pitch circle touches the pitch line

joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta}
  - {type: glissière, solids: [0, 2], at: [I, A], axis: x0, distance: x}
  - {type: roulement, solids: [1, 2], at: I}

inputs: [theta]
start: {theta: 0, x: 0, theta_dot: 60 tr/min}

expect:
  - x = R*theta
  - V(A,2/0) = R*theta_dot*x0
  - V(I,2/1) = 0
  - mobility = 1
