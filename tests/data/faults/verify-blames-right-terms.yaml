parameters: {L1: 40 mm, L2: 120 mm, L3: 90 mm, a: 100 mm, b: 30 mm}
solids: [0, 41, 42, 43]
points:
  A: origin
  B: A + L1*x41
  D: A + a*x0 + b*y0
  C: [B + L2*x42, D + L3*x43]
joints:
  - {type: pivot, solids: [0, 41], at: A, axis: z0, angle: γ1}
  - {type: pivot, solids: [41, 42], at: B, axis: z0, angle: γ2, from: 0}
  - {type: pivot, solids: [42, 43], at: C, axis: z0}
  - {type: pivot, solids: [0, 43], at: D, axis: z0, angle: γ3}
start: {γ1: 60 deg, γ3: 80 deg}
