"""The lines of files that describe a mechanism of any size."""

import math


def chain(count):
    """An arm whose axes go round the three directions."""
    links = range(1, count + 1)
    return [
        "parameters: {" + ", ".join(f"L{i}: {50 + i} mm" for i in links) + "}",
        f"solids: {list(range(count + 1))}",
        "points:",
        "  P0: origin",
        *(f"  P{i}: P{i - 1} + L{i}*{'xyz'[i % 3]}{i}" for i in links),
        "joints:",
        *(
            f"  - {{type: pivot, solids: [{i - 1}, {i}], at: P{i - 1}, "
            f"axis: {'zxy'[i % 3]}{i}, angle: q{i}}}"
            for i in links
        ),
        "start: {q1_dot: 1}",
    ]


def four_bars(count):
    """Each output crank is the next one's input."""
    points, joints, start = ["  O0: origin", "  A0: O0 + 30 mm*x1"], [], ["q0_dot: 1"]
    for i in range(1, count + 1):
        before, rod, crank = 2 * i - 1, 2 * i, 2 * i + 1
        points += [
            f"  O{i}: O{i - 1} + d*x0",
            f"  A{i}: [A{i - 1} + b*x{rod}, O{i} + 30 mm*x{crank}]",
        ]
        joints += [
            f"  - {{type: pivot, solids: [{before}, {rod}], at: A{i - 1}, axis: z0}}",
            f"  - {{type: pivot, solids: [{rod}, {crank}], at: A{i}, axis: z0}}",
            f"  - {{type: pivot, solids: [0, {crank}], at: O{i}, axis: z0, angle: q{i}}}",
        ]
        start.append(f"q{i}: {-25 * i} deg")
    return [
        "parameters: {d: 2 mm, b: 13 mm}",
        f"solids: {list(range(2 * count + 2))}",
        "points:",
        *points,
        "joints:",
        "  - {type: pivot, solids: [0, 1], at: O0, axis: z0, angle: q0}",
        *joints,
        "inputs: [q0]",
        f"start: {{{', '.join(start)}}}",
    ]


def drawn_four_bars(count):
    """By coordinates. Each rocker drives the next one, and swings about as far."""
    points, joints = ["  O0: [0, 0]", "  A0: [0, 10]"], []
    for i in range(1, count + 1):
        before, rod, rocker = 2 * i - 1, 2 * i, 2 * i + 1
        points += [f"  O{i}: [{50 * i}, {i % 3}]", f"  A{i}: [{50 * i + i % 2}, {40 + i % 4}]"]
        joints += [
            f"  - {{type: pivot, solids: [{before}, {rod}], at: A{i - 1}}}",
            f"  - {{type: pivot, solids: [{rod}, {rocker}], at: A{i}}}",
            f"  - {{type: pivot, solids: [0, {rocker}], at: O{i}, angle: q{i}}}",
        ]
    return [
        "length_unit: mm",
        "plane: z",
        f"solids: {list(range(2 * count + 2))}",
        "points:",
        *points,
        "joints:",
        "  - {type: pivot, solids: [0, 1], at: O0, angle: q0, actuator: C}",
        *joints,
        f"loads: [{{solid: {2 * count + 1}, torque: 1 N.m*z}}]",
        "inputs: [q0]",
        "start: {q0_dot: 1}",
    ]


def robot(count):
    """A URDF arm, each of whose joints is turned from the one before, as real ones are."""
    lines = ['<robot name="arm">', '<link name="link0"/>']
    for i in range(1, count + 1):
        lines += [
            f'<link name="link{i}"><inertial><origin xyz="0.01 0.02 0.{i % 3 + 1}"/>',
            f'<mass value="{1 + i % 4}"/>',
            '<inertia ixx="0.03" iyy="0.04" izz="0.02" ixy="0.001" ixz="0" iyz="0.002"/>',
            "</inertial></link>",
            f'<joint name="q{i}" type="continuous">',
            f'<parent link="link{i - 1}"/><child link="link{i}"/><axis xyz="0 0 1"/>',
            f'<origin xyz="0.0{i % 5} 0 0.{i % 3 + 2}" rpy="{(-1) ** i * math.pi / 2} 0 0"/>',
            "</joint>",
        ]
    return [*lines, "</robot>"]


def _rods(count, joint):
    """A plane chain of heavy rods, whose joints have these keys too."""
    links = range(1, count + 1)
    return [
        "plane: z0",
        f"solids: {list(range(count + 1))}",
        "points:",
        "  P0: origin",
        *(f"  P{i}: P{i - 1} - 0.3 m*y{i}" for i in links),
        "joints:",
        *(
            f"  - {{type: pivot, solids: [{i - 1}, {i}], at: P{i - 1}, angle: q{i}{joint(i)}}}"
            for i in links
        ),
        "gravity: -9.81 m/s^2*y0",
        "masses:",
        *(f"  - {{solid: {i}, mass: 1 kg, rod: [P{i - 1}, P{i}]}}" for i in links),
    ]


def pendulum(count, keys=""):
    """Released straight, from 20 degrees."""
    return [*_rods(count, lambda _: keys), "start: {q1: 20 deg}"]


def rough_pendulum(count):
    """Each journal sticks and slips, and the more often the more there are."""
    return pendulum(count, ", friction: 0.1, radius: 1 cm")


def rough_arm(count):
    """Every journal rubs, and all of them turn."""
    rates = ", ".join(f"q{i}: 0.1, q{i}_dot: {(-1) ** i}" for i in range(1, count + 1))
    lines = _rods(count, lambda i: f", actuator: C{i}, friction: 0.1, radius: 1 cm")
    return [*lines, f"start: {{{rates}}}"]


def crates(count):
    """A pile at rest on a slope, with friction between each and the next."""
    links = range(1, count + 1)
    return [
        "parameters: {alpha: 10 deg}",
        "plane: z0",
        f"solids: {list(range(count + 1))}",
        "points:",
        "  P0: origin",
        *(f"  P{i}: P{i - 1} + u{i}*x0" for i in links),
        "joints:",
        *(
            f"  - {{type: prismatic, solids: [{i - 1}, {i}], at: P{i}, axis: x0, distance: u{i}, "
            f"friction: {0.3 + i / 100:.2f}}}"
            for i in links
        ),
        "gravity: 9.81 m/s^2*(sin(alpha)*x0 - cos(alpha)*y0)",
        "masses:",
        *(f"  - {{solid: {i}, mass: 1 kg, at: P{i}}}" for i in links),
    ]
