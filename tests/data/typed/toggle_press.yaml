# A toggle press: 50 lbf at the knee gives 150 lbf at the ram.
name: Toggle press
units: in
plane: XY
solids: [frame, upper, lower, ram]
points:
  A: (0, 0)
  B: (1, -6)
  C: (0, -12)
joints:
  - {type: pin, solids: [frame, upper], at: A, angle: q}
  - {type: pin, solids: [upper, lower], at: B}
  - {type: pin, solids: [lower, ram], at: C}
  - {type: slider, solids: [frame, ram], at: C, axis: Y, actuator: R}
loads:
  - {solid: upper, at: B, force: [-50 lbf, 0]}
