parameters: {Ra: 30 mm, Rb: 90 mm, d: 0.4 m, r: 0.1 m, m: 50 kg, g: 9.81 m/s^2, Ja: 0.002 kg.m^2, Jb: 0.05 kg.m^2}
solids: [0, 1, 2, 3]
points: {A: origin, B: A + d*x0, H: B + r*x0}
joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0, angle: theta1, actuator: Cm}
  - {type: pivot, solids: [0, 2], at: B, axis: z0, angle: theta2}
  - {type: courroie, solids: [1, 2], radii: [Ra, Rb]}
  - {type: glissière, solids: [0, 3], at: [H, G], axis: y0, distance: h}
  - {type: couplage, solids: [2, 3], law: h = r*theta2}
inputs: [theta1]
gravity: -g*y0
masses:
  - {solid: 1, inertia: [0, 0, Ja]}
  - {solid: 2, inertia: [0, 0, Jb]}
  - {solid: 3, mass: m, at: G}
expect:
  - Cm = (Ja + (Jb + m*r^2)*(Ra/Rb)^2)*theta1_ddot + m*g*r*Ra/Rb
