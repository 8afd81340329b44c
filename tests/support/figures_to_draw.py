"""Small mechanisms for the figures of a correction: gear trains, springs and loads."""

_SUN_AND_PLANET = """
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: a1, actuator: Cm}
  - {type: pivot, solids: [0, 3], at: O, axis: z0, angle: a3}
  - {type: pivot, solids: [3, 2], at: A, axis: z0, angle: a2}
"""
TRAINS = {
    "stepped_planet": f"""
parameters: {{Z1: 20, Z2: 30, Z2b: 15, Z0: 65, Cr: 2 N.m}}
solids: [0, 1, 2, 3]
points: {{O: origin, A: O + 0.025*x3}}
joints: {_SUN_AND_PLANET}
  - {{type: gear, solids: [1, 2], teeth: [Z1, Z2]}}
  - {{type: gear, solids: [2, 0], teeth: [Z2b, Z0], internal: true}}
loads: [{{solid: 3, torque: -Cr*z0}}]
""",
    "twin_planets": f"""
solids: {{0: ring, 1: sun, 2: planet, 3: carrier, 4: second planet}}
points: {{O: origin, A: O + 0.025*x3, B: O - 0.025*x3}}
joints: {_SUN_AND_PLANET}
  - {{type: pivot, solids: [3, 4], at: B, axis: z0, angle: a4}}
  - {{type: gear, solids: [1, 2], teeth: [20, 30]}}
  - {{type: gear, solids: [2, 0], teeth: [30, 80], internal: true}}
  - {{type: gear, solids: [1, 4], teeth: [20, 30]}}
  - {{type: gear, solids: [4, 0], teeth: [30, 80], internal: true}}
""",
    "two_suns": f"""
solids: [0, 1, 2, 3, 4]
points: {{O: origin, A: O + 0.025*x3}}
joints: {_SUN_AND_PLANET}
  - {{type: pivot, solids: [0, 4], at: O, axis: z0, angle: a4}}
  - {{type: gear, solids: [1, 2], teeth: [20, 30]}}
  - {{type: gear, solids: [2, 4], teeth: [18, 32]}}
""",
    "two_rings": f"""
solids: [0, 1, 2, 3, 4]
points: {{O: origin, A: O + 0.025*x3}}
joints: {_SUN_AND_PLANET}
  - {{type: pivot, solids: [0, 4], at: O, axis: z0, angle: a4}}
  - {{type: gear, solids: [1, 2], teeth: [20, 30]}}
  - {{type: gear, solids: [2, 0], teeth: [30, 80], internal: true}}
  - {{type: gear, solids: [2, 4], teeth: [24, 74], internal: true}}
""",
    "two_stages": f"""
solids: [0, 1, 2, 3, 4, 5]
points: {{O: origin, A: O + 0.025*x3, B: O + 0.025*x5}}
joints: {_SUN_AND_PLANET}
  - {{type: pivot, solids: [0, 5], at: O, axis: z0, angle: a5}}
  - {{type: pivot, solids: [5, 4], at: B, axis: z0, angle: a4}}
  - {{type: gear, solids: [1, 2], teeth: [20, 30]}}
  - {{type: gear, solids: [2, 0], teeth: [30, 80], internal: true}}
  - {{type: gear, solids: [3, 4], teeth: [20, 30]}}
  - {{type: gear, solids: [4, 0], teeth: [30, 80], internal: true}}
""",
    "fixed_axes": """
solids: [0, 1, 2, 3, 4]
points: {O: origin, A: O + 0.03*x0, B: A + 0.04*x0, C: B + 0.04*y0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: a1}
  - {type: pivot, solids: [0, 2], at: A, axis: z0, angle: a2}
  - {type: pivot, solids: [0, 3], at: B, axis: z0, angle: a3}
  - {type: pivot, solids: [0, 4], at: C, axis: z0, angle: a4}
  - {type: gear, solids: [1, 2], teeth: [15, 45]}
  - {type: gear, solids: [2, 3], teeth: [20, 60]}
  - {type: gear, solids: [3, 4], teeth: [60, 20]}
""",
}
OTHERS = {
    "bevel": """
solids: [0, 1, 2]
points: {O: origin, A: O - 0.08*x0, B: O - 0.07*y0, I: O - 0.04*x0 - 0.025*y0}
joints:
  - {type: pivot, solids: [0, 1], at: A, axis: x0, angle: a1}
  - {type: pivot, solids: [0, 2], at: B, axis: y0, angle: a2}
  - {type: rolling, solids: [1, 2], at: I}
""",
    "finger": """
solids: [0, 1]
points: {O: origin, A: O + 0.1*z1}
joints:
  - {type: rotule à doigt, solids: [0, 1], at: O, axes: [x0, y1], angles: [a, b]}
""",
    "sprung_lever": """
parameters: {k: 100 N/m, c: 2 N.m/rad, L: 0.2 m, h: 0.15 m, F: 3 N}
solids: [0, 1]
points: {O: origin, A: O + L*x1, B: O + 2*L*x1, P: O + L*x0 - h*y0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta, actuator: Cm}
loads:
  - {solid: 1, at: A, force: k*AP}
  - {solid: 1, torque: -c*theta*z0}
  - {solid: 1, at: B, force: F*y1}
""",
    "block": """
parameters: {k: 100 N/m, m: 1 kg, g: 9.81 m/s^2}
plane: z0
solids: [0, 1]
points: {O: origin}
joints:
  - {type: glissière, solids: [0, 1], at: [O, A], axis: x0, distance: x, friction: 0.3}
gravity: -g*y0
masses: [{solid: 1, mass: m, at: A}]
loads: [{solid: 1, at: A, force: -k*x*x0}]
""",
}
