name: Gyroscope, angles d'Euler

parameters:
  L: 40 mm
  R: 30 mm

solids: {0: support, 1: cadre extérieur, 2: cadre intérieur, 3: toupie}

points:
  O: origin
  G: O + L*z2
  P: G + R*x3

joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: psi}     # precession
  - {type: pivot, solids: [1, 2], at: O, axis: x1, angle: theta}   # nutation
  - {type: pivot, solids: [2, 3], at: O, axis: z2, angle: phi}     # spin

start: {psi: 20 deg, theta: 30 deg, psi_dot: 10 tr/min, phi_dot: 3000 tr/min}

expect:
  - Omega(3/0) = psi_dot*z0 + theta_dot*x1 + phi_dot*z2
  - Omega(3/0).x3 = psi_dot*sin(theta)*sin(phi) + theta_dot*cos(phi)
  - Omega(3/0).y3 = psi_dot*sin(theta)*cos(phi) - theta_dot*sin(phi)
  - Omega(3/0).z3 = phi_dot + psi_dot*cos(theta)
  - V(G,3/0) = L*(psi_dot*sin(theta)*x1 - theta_dot*y2)
  - V(P,3/2) = R*phi_dot*y3
  - A(G,3/0) = L*((psi_ddot*sin(theta) + 2*psi_dot*theta_dot*cos(theta))*x1
    + psi_dot^2*sin(theta)*y1 - theta_ddot*y2 - theta_dot^2*z2)
