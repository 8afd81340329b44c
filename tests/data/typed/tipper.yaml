# A tipper: F = M g c λ cos θ/(a b sin θ) at rest.
name: Benne basculante
parameters:
  - a = 1,2 m
  - b = 2 m
  - c = 2,5 m
  - M = 5 t
  - g = 9,81 m.s-2
  - S = 80 cm²
solids: {0: châssis, 1: benne, 2: corps du vérin, 3: tige}
points: [OA = a x0, OB = b x1, AB = λ x2, OG = c x1]
joints:
  - {type: pivot, solids: [0,1], at: O, axis: z, angle: θ}
  - {type: pivot, solids: [0,2], at: A, axis: z, angle: β}
  - {type: pivot glissant, solids: [2,3], axis: (A, x2), distance: λ, actuator: F}
  - {type: rotule, solids: [3,1], centre: B}
gravity: -g y
masses: {1: {mass: M, at: G}}
start: {θ: 30°}
