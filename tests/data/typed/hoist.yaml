# A two-fall hoist: lifting takes m g r/(2 × 0.95).
name: Two-fall hoist
parameters: {m: 500 kg, r: 120 mm, H: 6 m, g: 9.81 m/s^2}
solids: [frame, drum, block]
points:
  O: origin
  K: O - h*z
joints:
  - {type: revolute, solids: [frame, drum], at: O, axis: x, angle: phi, actuator: T}
  - {type: prismatic, solids: [frame, block], at: K, axis: -z, distance: h}
  - {type: coupling, law: 2*h = 2*H - r*phi, efficiency: 95%}
gravity: [0, 0, -g]
masses:
  block: m
start: {phi_dot: 30 rpm}
