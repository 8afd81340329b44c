# A boom and its ram, with labels. The ram pushes with 83.57 kN.
name: Loader boom
length_unit: mm
plane: xz
solids: [chassis, boom]
points:
  pivot: [0, 0, 1500]
  cyl_base: [300, 0, 900]
  cyl_rod: [1200, 0, 1300]
  tip: [2800, 0, 600]
joints:
  - {type: hinge, solids: [chassis, boom], at: pivot, angle: q, name: main pin}
  - {type: hydraulic cylinder, solids: [chassis, boom], at: [cyl_base, cyl_rod], distance: L, actuator: F}
loads:
  - {solid: boom, at: tip, force: [0, 0, -20 kN], name: payload}
