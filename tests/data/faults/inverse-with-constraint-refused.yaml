# An excavator with three rams. With boom + stick + bucket = -100 deg, T is at (6, -2) on the file's
# assembly for l1, l2, l3 = 2.48137, 3.55854, 2.10891 m.
parameters: {Fd: 50 kN}
solids: {0: house, 1: boom, 2: stick, 3: bucket, 4: rocker, 5: hlink, a1: barrel, b1: rod, a2: barrel, b2: rod, a3: barrel, b3: rod}
points:
  O: origin
  A: O + 0.5*x0 - 0.6*y0
  B: O + 2*x1 + 1*y1
  C: O + 2.6*x1 + 1.5*y1
  D: O + 5.7*x1
  E: D - 0.8*x2 + 0.35*y2
  F: D + 0.4*x2 + 0.65*y2
  G: D + 2.5*x2
  H: D + 2.9*x2
  J: G + 0.6*x4
  K: [J + 0.6*x5, H - 0.05*x3 + 0.45*y3]
  T: H + 1.45*x3
joints:
  - {type: revolute, solids: [0, 1], at: O, axis: z0, angle: boom}
  - {type: revolute, solids: [1, 2], at: D, axis: z0, angle: stick}
  - {type: revolute, solids: [2, 3], at: H, axis: z0, angle: bucket}
  - {type: revolute, solids: [2, 4], at: G, axis: z0, angle: rock}
  - {type: revolute, solids: [4, 5], at: J, axis: z0}
  - {type: revolute, solids: [5, 3], at: K, axis: z0}
  - {type: revolute, solids: [0, a1], at: A, axis: z0}
  - {type: prismatic, solids: [a1, b1], at: [A, B], axis: x_a1, distance: l1, actuator: F1}
  - {type: revolute, solids: [b1, 1], at: B, axis: z0}
  - {type: revolute, solids: [1, a2], at: C, axis: z0}
  - {type: prismatic, solids: [a2, b2], at: [C, E], axis: x_a2, distance: l2, actuator: F2}
  - {type: revolute, solids: [b2, 2], at: E, axis: z0}
  - {type: revolute, solids: [2, a3], at: F, axis: z0}
  - {type: prismatic, solids: [a3, b3], at: [F, J], axis: x_a3, distance: l3, actuator: F3}
  - {type: revolute, solids: [b3, 4], at: J, axis: z0}
inputs: [l1, l2, l3]
start: {l1: 2.45, l2: 3.2, l3: 2.1, boom: 20 deg, stick: -90 deg, bucket: -30 deg, rock: 90 deg}
loads: [{solid: 3, at: T, force: Fd*y3}]
