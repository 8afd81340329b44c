name: Arbre sur deux paliers (rotule et linéaire annulaire)

parameters:
  L: 200 mm
  a: 80 mm
  R: 40 mm

solids: {0: bâti, 1: arbre}

points:
  A: origin
  D: A + L*x0   # the centre of the second housing
  B: A + L*x1   # the centre of the bearing that slides in it
  C: A + a*x1
  P: C + R*y1

joints:
  - {type: rotule, solids: [0, 1], at: A, angles: [theta, beta, gamma], sequence: xyz}
  - {type: linéaire annulaire, solids: [0, 1], at: [D, B], axis: x0, distance: u}

inputs: [theta]
start: {theta: 0, beta: 0, gamma: 0, u: 0, theta_dot: 1500 tr/min}

# Together the two bearings make a pivot, with no constraint to spare.
expect:
  - Omega(1/0) = theta_dot*x0
  - V(P,1/0) = R*theta_dot*z1
  - u = 0
  - mobility = 1
  - hyperstatism = 0
