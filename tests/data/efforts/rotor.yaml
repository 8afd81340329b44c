# An unbalanced rotor. Along x1, its bearing applies -Xe - m a θ_dot^2.
parameters: {a: , b: , m: , A: , B: , C: , F: , Xe: , Ye: , Ze: , Le: , Ne: }
solids: [0, 1]
points:
  O: origin
  G: O + a*x1 + b*y0
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: y0, angle: θ, actuator: Ce}
masses:
  - {solid: 1, mass: m, at: G, about: O, inertia: [A, B, C, 0, 0, F]}
loads:
  - {solid: 1, at: O, force: Xe*x1 + Ye*y0 + Ze*z1, torque: Le*x1 + Ne*z1}
