name: Robot SCARA
parameters: {h: 400 mm, L1: 350 mm, L2: 250 mm, m1: 8 kg, m2: 5 kg, m3: 2 kg, J3: 0,01 kg.m², g: 9,81 m/s²}
solids: {0: socle, 1: bras, 2: avant-bras, 3: coulisseau, 4: pince}
points:
  O: origin
  A: O + h*z0
  B: A + L1*x1
  C: B + L2*x2
  P: C - λ*z0
joints:
  - {type: pivot, solids: [0, 1], at: A, axis: z0, angle: θ1, actuator: C1}
  - {type: pivot, solids: [1, 2], at: B, axis: z0, angle: θ2, actuator: C2}
  - {type: glissière, solids: [2, 3], at: [C, P], axis: -z0, distance: λ, actuator: F3}
  - {type: pivot, solids: [3, 4], at: P, axis: z0, angle: θ4, actuator: C4}
start: {θ1: 30°, θ2: 45°, λ: 100 mm}
gravity: -g*z0
masses:
  - {solid: 1, mass: m1, rod: [A, B]}
  - {solid: 2, mass: m2, rod: [B, C]}
  - {solid: 4, mass: m3, at: P, inertia: [0, 0, J3]}
expect:
  - F3 = m3*(λ_ddot - g)
  - C4 = J3*(θ1_ddot + θ2_ddot + θ4_ddot)
  - C2 = C4 + (m2/3 + m3)*L2^2*(θ1_ddot + θ2_ddot) + (m2/2 + m3)*L1*L2*(cos(θ2)*θ1_ddot + sin(θ2)*θ1_dot^2)
