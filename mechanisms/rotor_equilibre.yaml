name: Rotor équilibré

description: A shaft carries a disc and an unbalance m. Two masses, in the planes of A and B, balance it.

parameters:
  L: 400 mm
  a: 100 mm
  R: 120 mm
  h: 20 mm
  e: 60 mm
  r: 100 mm
  rho: 2700 kg/m^3
  m: 200 g
  mA: m*e*(L - a)/(r*L)
  mB: m*e*a/(r*L)

solids: {0: bâti, 1: rotor}

points:
  A: origin
  C: A + a*z1
  B: A + L*z1
  P: C + e*x1
  PA: A - r*x1
  PB: B - r*x1

joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0, angle: theta, actuator: Cm}

masses:
  - {solid: 1, shape: cylindre, at: C, axis: z1, radius: R, length: h, density: rho}
  - {solid: 1, mass: m, at: P}
  - {solid: 1, mass: mA, at: PA}
  - {solid: 1, mass: mB, at: PB}

start: {theta_dot: 3000 tr/min}

expect:
  - A(P,1/0) = e*(theta_ddot*y1 - theta_dot^2*x1)
  - centre(A,1).x1 = 0
  - Pxz(A,1) = 0
  - F(0->1) = 0
  - M(A,0->1) = Izz(A,1)*theta_ddot*z0

studies:
  balourd:
    parameters: {mA: 0 g, mB: 0 g}
    expect:
      - Pxz(A,1) = m*e*a
      - F(0->1).x1 = -m*e*theta_dot^2
