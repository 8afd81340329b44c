# A rotor on a ball and a sphere-cylinder. The bearing at A gives −ω² (E x1 + D y1)/L.
name: Équilibrage d'un rotor
solids: {0: bâti, 1: rotor}
points:
  OA: L z0
  OG: a x1 + c z1
joints:
  - {type: rotule, solids: [0,1], at: O}
  - {type: linéaire annulaire, solids: [0,1], at: A, axis: z0, angle: θ}
masses:
  - solid: 1
    mass: m
    at: G
    about: O
    inertia: [[A, -F, -E], [-F, B, -D], [-E, -D, C]]
