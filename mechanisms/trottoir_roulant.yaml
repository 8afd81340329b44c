name: Piéton sur un trottoir roulant

parameters:
  h: 1 m
  alpha: 20 deg   # between the walk and the walkway

solids: {0: sol, 1: tapis, 2: piéton}

bases:
  1p: {from: 1, axis: z1, angle: alpha}

points:
  O: origin
  G: B + h*z0

joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: x0, distance: lambda}
  - {type: glissière, solids: [1, 2], at: [A, B], axis: x1p, distance: mu}

start: {lambda: 2 m, mu: 1 m, lambda_dot: 3 km/h, mu_dot: 5 km/h}

expect:
  - V(G,1/0) = lambda_dot*x0
  - V(G,2/1) = mu_dot*x1p
  - V(G,2/0) = lambda_dot*x0 + mu_dot*x1p
  - norm(V(G,2/0)) = sqrt(lambda_dot^2 + mu_dot^2 + 2*lambda_dot*mu_dot*cos(alpha))
  - A(G,2/0) = lambda_ddot*x0 + mu_ddot*x1p
  - Omega(2/0) = 0
