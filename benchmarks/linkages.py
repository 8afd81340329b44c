"""Position, velocity and acceleration of every moving joint of two plane linkages."""

import math

import numpy as np
from pylinkage.actuators import Crank
from pylinkage.components import Ground
from pylinkage.dyads import FixedDyad, RRRDyad
from pylinkage.simulation import Linkage

import mechsolve
from timing import Line, agree, best

ROWS = 10**6
STEP = 2 * math.pi / ROWS

# Each joint after the crank: from two earlier ones, by two lengths or by a length and an angle.
FOUR_BAR = {"Q": (0.04, 0.0), "crank": 0.01, "joints": {"B": ("dyad", "A", "Q", 0.03, 0.03)}}
JANSEN = {
    "Q": (-0.038, -0.0078),
    "crank": 0.015,
    "joints": {
        "B": ("dyad", "A", "Q", 0.05, 0.0415),
        "C": ("dyad", "A", "Q", 0.0619, 0.0393),
        "D": (
            "fixed",
            "Q",
            "B",
            0.0401,
            math.acos((41.5**2 + 40.1**2 - 55.8**2) / (2 * 41.5 * 40.1)),
        ),
        "E": ("dyad", "D", "C", 0.0394, 0.0367),
        "F": ("fixed", "C", "E", 0.049, math.acos((36.7**2 + 49**2 - 65.7**2) / (2 * 36.7 * 49))),
    },
}


def with_pylinkage(shape, start, rows=ROWS):
    pivot, other = Ground(0.0, 0.0), Ground(*shape["Q"])
    crank = Crank(pivot, shape["crank"], angular_velocity=2 * math.pi / rows)
    parts = {"Q": other, "A": crank.output}
    for name, (kind, first, second, *sizes) in shape["joints"].items():
        arguments = parts[first], parts[second], *sizes
        parts[name] = RRRDyad(*arguments, *start[name]) if kind == "dyad" else FixedDyad(*arguments)
    linkage = Linkage([pivot, other, crank, *(parts[name] for name in shape["joints"])])
    linkage.set_input_velocity(crank, 1.0)
    return linkage.step_fast_with_kinematics(rows)


def _dyad(p, q, r1, r2, side):
    """Points are complex, each with its two derivatives."""
    d = q[0] - p[0]
    square = d.real**2 + d.imag**2
    along = (r1**2 - r2**2 + square) / (2 * square)
    u = d * (along + 1j * side * np.sqrt(r1**2 / square - along**2))
    v = u - d
    inverse = 1 / (u.real * v.imag - u.imag * v.real)

    def solved(known):
        return [(known.real * w.real + known.imag * w.imag) * inverse for w in (v, u)]

    spin, other = solved(q[1] - p[1])
    gain = solved(q[2] - p[2] + spin**2 * u - other**2 * v)[0]
    return p[0] + u, p[1] + 1j * spin * u, p[2] + (1j * gain - spin**2) * u


def with_numpy(shape, start):
    """Written for these mechanisms alone, in chunks that stay in the cache."""
    names = ["A", *shape["joints"]]
    table = np.empty((len(names), 3, ROWS), dtype=complex)
    lengths = {
        name: sizes[-1] for name, (kind, _, _, *sizes) in shape["joints"].items() if kind == "dyad"
    }
    for low in range(0, ROWS, 4000):
        angle = np.arange(low + 1, low + 4001) * STEP
        a = shape["crank"] * (np.cos(angle) + 1j * np.sin(angle))
        points = {"Q": (complex(*shape["Q"]), 0, 0), "A": (a, 1j * a, -a)}
        for name, (kind, first, second, x, y) in shape["joints"].items():
            p, q = points[first], points[second]
            if kind == "dyad":
                here, one, two = (complex(*start[each]) for each in (name, first, second))
                points[name] = _dyad(p, q, x, y, np.sign(((here - one) / (two - one)).imag))
            else:
                turn = x / lengths[second] * np.exp(1j * y)
                points[name] = [u + (v - u) * turn for u, v in zip(p, q, strict=True)]
        for index, name in enumerate(names):
            for order in range(3):
                table[index, order, low : low + 4000] = points[name][order]
    return table


def described(name, shape):
    """The columns of every moving joint, the loaded mechanism, and where its points start."""
    names = ["A", *shape["joints"]]
    columns = [
        f"{kind}.{axis}0"
        for p in names
        for kind in (f"O{p}", f"V({p}/0)", f"A({p}/0)")
        for axis in "xy"
    ]
    loaded = mechsolve.load(name)
    start = {point: loaded.value(f"O{point}")[:2] for point in names} | {"Q": shape["Q"]}
    return columns, loaded, start


def compared(name, angle, shape):
    columns, loaded, start = described(name, shape)

    def sweep(mechanism):
        return mechanism.sweep(angle, STEP, 2 * math.pi, ROWS, columns, {f"{angle}_ddot": 0})

    (fresh, warm, peer, by_hand), (table, _, theirs, plain) = best(
        lambda: sweep(mechsolve.load(name)),
        lambda: sweep(loaded),
        lambda: with_pylinkage(shape, start),
        lambda: with_numpy(shape, start),
    )
    gaps = []
    for index, column in enumerate(columns):
        point, order, axis = index // 6, index // 2 % 3, index % 2
        exact = plain[point, order].imag if axis else plain[point, order].real
        gaps.append(agree(table[column], exact))
        # pylinkage adds its angle up step by step, which costs it a few digits.
        agree(table[column], theirs[order][:, 2 + point, axis], 1e-7)
    work = f"`{name}`, 10⁶ positions of {len(columns)} columns"
    yield Line(f"{work}, with `load`", "pylinkage", fresh, peer)
    yield Line(f"{work}, already loaded", "pylinkage", warm, peer)
    note = f" (gap {max(gaps):.0e})"
    yield Line(f"{work}, with `load`", "NumPy for that linkage", fresh, by_hand, True, note)


def run():
    yield from compared("quatre_barres", "alpha", FOUR_BAR)
    yield from compared("jansen", "theta", JANSEN)
