"""Small mechanisms that hold every kind of joint between them, in several planes."""

FILES = {
    "four_bar_in_yz": """
solids: [0, 1, 2]
points: {O: origin, C: O + 0.4*y0, A: O + 0.25*y1, B: C + 0.2*y2}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: x0, angle: alpha}
  - {type: pivot, solids: [0, 2], at: C, axis: x0, angle: beta}
  - {type: link, solids: [1, 2], at: [A, B], length: 0.3}
start: {alpha: 50 deg, beta: 80 deg}
""",
    "shaft": """
solids: [0, 1, 2]
points: {A: origin, B0: A + 0.3*x0, B: A + 0.3*x1, C: A + 0.4*x1, D: C + 0.05*x2}
joints:
  - {type: rotule, solids: [0, 1], at: A}
  - {type: sphere-cylinder, solids: [0, 1], at: [B0, B], axis: x0}
  - {type: fixed, solids: [1, 2], at: C}
""",
    "cardan": """
solids: [0, 1, 2]
bases: {3: {from: 0, axis: z0, angle: 25 deg}}
points: {O: origin, A: O - 0.1*x0, B: O + 0.1*x3}
joints:
  - {type: pivot, solids: [0, 1], at: A, axis: x0, angle: alpha}
  - {type: pivot, solids: [0, 2], at: B, axis: x3, angle: beta, from: 3}
  - {type: cardan, solids: [1, 2], at: O, axes: [y1, z2], angles: [psi, theta]}
inputs: [alpha]
""",
    "contacts": """
solids: [0, 1, 2, 3]
points: {O: origin, P: O + 0.3*y0, Q: O + 0.3*x0, A1: A + 0.1*z1, B1: B + 0.1*z2, C1: C + 0.1*z3}
joints:
  - {type: planar, solids: [0, 1], at: [O, A], normal: z0, angle: theta}
  - {type: cylinder-plane, solids: [0, 2], at: [P, B], normal: z0, axis: x2}
  - {type: sphere-plane, solids: [0, 3], at: [Q, C], normal: z0}
""",
    "gimbals": """
solids: {0: base, outer: frame, inner: ring, rotor: rotor}
points: {O: origin}
joints:
  - {type: pivot, solids: [0, outer], at: O, axis: z0, angle: psi}
  - {type: pivot, solids: [outer, inner], at: O, axis: x_outer, angle: theta}
  - {type: pivot, solids: [inner, rotor], at: O, axis: z_inner, angle: phi}
start: {theta: 60 deg}
""",
    "top": """
solids: [0, 1]
points: {O: origin, G: O + 0.1*z1}
joints:
  - {type: rotule, solids: [0, 1], at: O, angles: [psi, theta, phi]}
start: {theta: 25 deg}
""",
    "drives": """
solids: [0, 1, 2, 3, 4]
points: {O: origin, A: O + 0.1*x0, B: A + 0.1*x0, C: O - 0.08*y0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: pivot, solids: [0, 2], at: A, axis: z0, angle: beta}
  - {type: pivot, solids: [0, 3], at: B, axis: z0}
  - {type: pivot, solids: [0, 4], at: C, axis: z0, angle: delta}
  - {type: belt, solids: [1, 2], radii: [15 mm, 25 mm], crossed: true}
  - {type: geneva, solids: [2, 3], slots: 6}
  - {type: coupling, solids: [1, 4], law: delta = alpha/4}
start: {alpha: 40 deg}
""",
    "reducer": """
solids: [0, 1, 2]
points: {O: origin, A: O + 0.05*x0, B: A + 0.06*y0, C: B + 0.05*x0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: x0, angle: alpha}
  - {type: pivot, solids: [0, 2], at: C, axis: x0, angle: beta}
  - {type: gear, solids: [1, 2], teeth: [20, 40]}
""",
    "rack_in_xz": """
solids: [0, 1, 2]
points: {O: origin, I: O - 0.03*z0, P: O - 0.04*z0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: y0, angle: theta}
  - {type: prismatic, solids: [0, 2], at: [P, Q], axis: x0, distance: x}
  - {type: rolling, solids: [1, 2], at: I}
""",
    "rod_between_balls": """
solids: [0, 1, 2, 3]
points: {O: origin, A: O + 0.03*x1, B: A + 0.12*x2, P: O + 0.04*z0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta}
  - {type: rotule, solids: [1, 2], at: A}
  - {type: rotule, solids: [2, 3], at: B}
  - {type: prismatic, solids: [0, 3], at: [P, B], axis: y0, distance: y}
start: {y: 0.1}
""",
    "screw_jack": """
solids: [0, 1, 2]
points: {O: origin, A: O + 0.2*z0, C: B + 0.1*y2}
joints:
  - {type: helical, solids: [0, 1], at: [O, D], axis: z0, angle: theta, pitch: 2 cm, offset: 0.2}
  - {type: cylindrical, solids: [1, 2], at: [D, B], axis: y1, distance: r}
start: {r: 0.1}
""",
    "pin_in_slot": """
solids: [0, 1, 2]
points: {O: origin, C: O - 0.1*y0, A: O + 0.04*x1, D: C + 0.2*x2}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: a}
  - {type: pin-in-slot, solids: [2, 1], at: [C, A], normal: z0, axis: x2, distance: r}
  - {type: pivot, solids: [0, 2], at: C, axis: z0, angle: b}
start: {a: 20 deg, b: 70 deg, r: 0.1}
""",
    "slotted_lever": """
solids: [0, 1, 2, 3]
points: {O: origin, C: O - 0.1*y0, A: O + 0.04*x1, D: C + 0.2*x3}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: a}
  - {type: pivot, solids: [1, 2], at: A, axis: z0}
  - {type: glissière, solids: [3, 2], at: [C, A], axis: x3, distance: r}
  - {type: pivot, solids: [0, 3], at: C, axis: z0, angle: b}
start: {a: 20 deg, b: 70 deg, r: 0.1}
""",
    "cam": """
solids: [0, 1, 2]
points: {O: origin}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: a}
  - {type: glissière, solids: [0, 2], at: [O, A], axis: y0, distance: h}
  - {type: came, solids: [1, 2], at: A, law: h = 0.04 + 0.01*sin(a)}
inputs: [a]
""",
}
