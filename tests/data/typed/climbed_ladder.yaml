# A man on a ladder, which holds if f ≥ (m/2 + M d/L)/((m + M) tan α).
name: Échelle contre un mur
plane: (O, x, y)
parameters: {L: 4 m, α: 60°, m: 10 kg, M: 80 kg, d: 2 m, f: 0.4, g: 9.81 m/s²}
solids: {0: sol et mur, 1: échelle}
points:
  - OA = L cos(α) x
  - OB = L sin(α) y
  - AG = AB/2
  - AH = d/L AB
joints:
  - {type: ponctuelle, solids: [0, 1], normal: (A, y), friction: f}
  - {type: ponctuelle, solids: [0, 1], normal: (B, x)}
loads:
  - {solid: 1, at: G, force: -m g y}
  - {solid: 1, at: H, force: -M g y}
