name: Plateforme de Stewart

parameters:
  R: 300 mm   # the feet lie on this circle, in pairs 2*a apart
  a: 15 deg
  r: 200 mm   # the heads lie on this one, in pairs 2*b apart
  b: 45 deg

solids:
  0: base
  1: plateforme
  c1: corps du vérin 1
  t1: tige du vérin 1
  c2: corps du vérin 2
  t2: tige du vérin 2
  c3: corps du vérin 3
  t3: tige du vérin 3
  c4: corps du vérin 4
  t4: tige du vérin 4
  c5: corps du vérin 5
  t5: tige du vérin 5
  c6: corps du vérin 6
  t6: tige du vérin 6

points:
  O: origin
  A1: O + R*(cos(a)*x0 - sin(a)*y0)
  A2: O + R*(cos(a)*x0 + sin(a)*y0)
  A3: O + R*(cos(120 deg - a)*x0 + sin(120 deg - a)*y0)
  A4: O + R*(cos(120 deg + a)*x0 + sin(120 deg + a)*y0)
  A5: O + R*(cos(240 deg - a)*x0 + sin(240 deg - a)*y0)
  A6: O + R*(cos(240 deg + a)*x0 + sin(240 deg + a)*y0)
  G: B1 - r*(cos(b)*x1 - sin(b)*y1)
  B2: G + r*(cos(b)*x1 + sin(b)*y1)
  B3: G + r*(cos(120 deg - b)*x1 + sin(120 deg - b)*y1)
  B4: G + r*(cos(120 deg + b)*x1 + sin(120 deg + b)*y1)
  B5: G + r*(cos(240 deg - b)*x1 + sin(240 deg - b)*y1)
  B6: G + r*(cos(240 deg + b)*x1 + sin(240 deg + b)*y1)

joints:
  - {type: cardan, solids: [0, c1], at: A1, axes: [x0, y_c1]}
  - {type: glissière, solids: [c1, t1], at: [A1, B1], axis: z_c1, distance: l1}
  - {type: rotule, solids: [t1, 1], at: B1}
  - {type: cardan, solids: [0, c2], at: A2, axes: [x0, y_c2]}
  - {type: glissière, solids: [c2, t2], at: [A2, B2], axis: z_c2, distance: l2}
  - {type: rotule, solids: [t2, 1], at: B2}
  - {type: cardan, solids: [0, c3], at: A3, axes: [x0, y_c3]}
  - {type: glissière, solids: [c3, t3], at: [A3, B3], axis: z_c3, distance: l3}
  - {type: rotule, solids: [t3, 1], at: B3}
  - {type: cardan, solids: [0, c4], at: A4, axes: [x0, y_c4]}
  - {type: glissière, solids: [c4, t4], at: [A4, B4], axis: z_c4, distance: l4}
  - {type: rotule, solids: [t4, 1], at: B4}
  - {type: cardan, solids: [0, c5], at: A5, axes: [x0, y_c5]}
  - {type: glissière, solids: [c5, t5], at: [A5, B5], axis: z_c5, distance: l5}
  - {type: rotule, solids: [t5, 1], at: B5}
  - {type: cardan, solids: [0, c6], at: A6, axes: [x0, y_c6]}
  - {type: glissière, solids: [c6, t6], at: [A6, B6], axis: z_c6, distance: l6}
  - {type: rotule, solids: [t6, 1], at: B6}

inputs: [l1, l2, l3, l4, l5, l6]
start: {l1: 400 mm, l2: 400 mm, l3: 400 mm, l4: 400 mm, l5: 400 mm, l6: 400 mm,
  OG.x0: 0, OG.y0: 0, OG.z0: 370 mm, x1.x0: 1, z1.z0: 1}

expect:
  - norm(A1B1) = l1
  - l4*l4_dot = V(B4,1/0).A4B4
  - mobility = 6
  - hyperstatism = 0

studies:
  # Driven by the platform, which rises and falls while it turns to and fro about the vertical.
  platform:
    parameters: {h: 370 mm, e: 50 mm, psi0: 15 deg, omega: 2 rad/s}
    inputs: [t]
    constraints:
      - OG.x0 = 0
      - OG.y0 = 0
      - OG.z0 = h + e*sin(omega*t)
      - z1.x0 = 0
      - z1.y0 = 0
      - x1.y0 = sin(psi0*sin(omega*t))
    expect:
      - l1 = sqrt(R^2 + r^2 - 2*R*r*cos(b - a - psi0*sin(omega*t)) + (h + e*sin(omega*t))^2)
      - l2 = sqrt(R^2 + r^2 - 2*R*r*cos(b - a + psi0*sin(omega*t)) + (h + e*sin(omega*t))^2)
      - l3 = l1
      - l6 = l2
