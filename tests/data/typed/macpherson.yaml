# A MacPherson strut by its hardpoints, driven by the height of the wheel.
name: MacPherson front left
length_unit: mm
solids: [chassis, lca, knuckle, strut]
points:
  lca_front: [150, 350, 180]
  lca_rear: [-200, 350, 180]
  lbj: [0, 700, 160]
  top_mount: [-20, 560, 800]
  strut_low: [0, 620, 400]
  tie_in: [-120, 360, 260]
  tie_out: [-130, 680, 250]
  wc: {at: [0, 750, 300], solid: knuckle}
joints:
  - {type: revolute, solids: [chassis, lca], at: lca_front, axis: lca_rear - lca_front}
  - {type: ball, solids: [lca, knuckle], at: lbj}
  - {type: slider, solids: [knuckle, strut], at: [strut_low, top_mount], axis: top_mount - strut_low, distance: s}
  - {type: ball, solids: [chassis, strut], at: top_mount}
  - {type: link, solids: [chassis, knuckle], at: [tie_in, tie_out]}
inputs: [wc.z]
