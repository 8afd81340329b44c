name: Nacelle élévatrice à bras télescopique

parameters:
  H: 1.5 m

solids: {0: châssis, 1: bras, 2: rallonge}

points:
  O: origin
  A: O + H*y0

joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0, angle: theta}
  - {type: glissière, solids: [1, 2], at: [A, B], axis: x1, distance: lambda}

start: {theta: 30 deg, lambda: 4 m, theta_dot: 0.1 rad/s, lambda_dot: 0.2 m/s}

expect:
  - OB = H*y0 + lambda*x1
  - V(B,2/1) = lambda_dot*x1
  - V(B,1/0) = lambda*theta_dot*y1
  - V(B,2/0) = lambda_dot*x1 + lambda*theta_dot*y1
  - A(B,1/0) = lambda*theta_ddot*y1 - lambda*theta_dot^2*x1
  - A(B,2/0) = (lambda_ddot - lambda*theta_dot^2)*x1 + (lambda*theta_ddot + 2*lambda_dot*theta_dot)*y1
  # The Coriolis term.
  - A(B,2/0) - A(B,2/1) - A(B,1/0) = 2*lambda_dot*theta_dot*y1
