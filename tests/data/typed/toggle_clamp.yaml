# A toggle clamp in inches. Its handle torque follows from the force along the link.
name: Toggle clamp
units: in
plane: xy
solids: [base, handle, link, arm]
points:
  O: [0, 0]
  A: [0.375, 1.3125]
  B: [1.8125, 0.875]
  C: [2.75, 0.125]
  P: [-2.625, 0.4375]
joints:
  - {name: main pin, type: pin, solids: [base, arm], at: O, angle: arm_angle}
  - {name: upper pin, type: pin, solids: [arm, link], at: A}
  - {name: knee, type: pin, solids: [link, handle], at: B}
  - {name: handle pin, type: pin, solids: [base, handle], at: C, angle: q, actuator: T}
inputs: [q]
loads:
  - {name: clamping force, solid: arm, at: P, force: [0, 200 lbf]}
