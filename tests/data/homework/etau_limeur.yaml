name: Étau-limeur à retour rapide
parameters:
  r: 100 mm
  h: 250 mm
  L: 500 mm
  b: 150 mm
  H: 480 mm
  Fc: 2 kN
  m: 30 kg
solids: {0: bâti, 1: manivelle, 2: noix, 3: balancier, 4: biellette, 5: coulisseau}
points:
  C: origine
  O: C + h*y0
  A: O + r*x1
  B: C + L*y3
  D: B + b*x4
  E: C + H*y0
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: α, actuator: Cm}
  - {type: pivot, solids: [1, 2], at: A, axis: z0}
  - {type: glissière, solids: [3, 2], at: [C, A], axis: y3, distance: λ}
  - {type: pivot, solids: [0, 3], at: C, axis: z0, angle: β}
  - {type: pivot, solids: [3, 4], at: B, axis: z0, angle: γ, from: 0}
  - {type: pivot, solids: [4, 5], at: D, axis: z0}
  - {type: glissière, solids: [0, 5], at: [E, D], axis: x0, distance: x}
inputs: [α]
start: {α: 90°, β: 0, x: 150 mm, α_dot: 60 tr/min}
masses:
  - {solid: 5, mass: m, at: D}
loads:
  - {solid: 5, at: D, force: Fc*x0}
expect:
  - tan(β) = -r*cos(α)/(h + r*sin(α))
  - λ^2 = r^2 + h^2 + 2*r*h*sin(α)
  - x = -L*sin(β) + sqrt(b^2 - (H - L*cos(β))^2)
  - Cm*α_dot + Fc*x_dot = m*x_ddot*x_dot
