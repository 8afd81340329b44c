"""Random linkages near their change points, with a drive before them and a screw or gear behind."""

from __future__ import annotations

import random
from math import tau
from typing import NamedTuple

import numpy as np

from support.linkages import cardan, drag_link, inverted_slider
from support.mappings import Mechanism, four_bar, joint, pivot, slide


class Train(NamedTuple):
    """A mechanism, its output, and values of its input that take the crank two turns each way."""

    described: Mechanism
    output: str
    state: dict[str, np.ndarray]


def _near_change_point(u):
    a, b, d = u(0.1, 0.2), u(0.4, 0.5), u(0.5, 0.6)
    return four_bar(a, b, round(a + d - b + u(0.001, 0.003), 4), d, beta=1, gamma=2)


def _slotted_lever(u):
    found, r = inverted_slider(u), u(0.1, 0.2)
    d = r + u(0.001, 0.002) * (1 if u(0, 1) < 0.5 else -1)
    return found | {"parameters": {"r": r, "d": d}, "start": {"beta": 0, "mu": r + d}}


# Each with the angle of its solid 3, and the point, axis and basis of that solid's pivot.
LINKAGES = {
    "four-bar": (_near_change_point, "gamma", "C", "z0", 0),
    "drag link": (drag_link, "gamma", "C", "z0", 0),
    "slotted lever": (_slotted_lever, "beta", "C", "z0", 0),
    "Cardan joint": (cardan, "beta", "O", "x0p", "0p"),
}
DRIVES = ("crank", "reducer", "law in time", "imposed speed")
LOADS = ("none", "screw", "gear")


def train(linkage: str, drive: str, load: str, seed: int = 0) -> Train:
    rng = random.Random(f"{linkage} {drive} {load} {seed}")
    family, output, centre, axis, basis = LINKAGES[linkage]
    found = family(lambda low, high: round(rng.uniform(low, high), 4))
    found.pop("expect", None)
    joints, values, points = found["joints"], found["parameters"], found["points"]
    # Every quarter turn is among them.
    crank = tau * np.arange(-48, 49) / 24
    state = {"alpha": crank}
    if drive == "reducer":
        values |= {"Z1": rng.randint(11, 19), "Z2": rng.randint(60, 120)}
        points["K"] = "O - 0.1*y0"
        joints += [
            pivot(0, 4, "K", "motor", joints[0]["axis"]),
            joint("gear", 4, 1, teeth=["Z1", "Z2"]),
        ]
        found["inputs"], state = ["motor"], {"motor": -crank * values["Z2"] / values["Z1"]}
    elif drive == "law in time":
        values["k"] = rng.randint(2, 9)
        found["motion"], state = {"alpha": "k*t^2/2"}, {"t": np.sqrt(2 * abs(crank) / values["k"])}
        del found["inputs"]
    elif drive == "imposed speed":
        values["w"] = rng.randint(2, 9)
        found["constraints"], state = ["alpha_dot = w"], {"t": abs(crank) / values["w"]}
        found["start"]["alpha"] = 0
        del found["inputs"]
    if load == "screw":
        values["p"] = rng.randint(2, 9) / 1000
        joints += [
            slide(0, 5, f"{centre} N", axis, "x", **{"from": basis}),
            joint("helical", 3, 5, [centre, "N"], axis=f"{axis[0]}3", pitch="p"),
        ]
        output = "x"
    elif load == "gear":
        values |= {"Z3": rng.randint(11, 19), "Z4": rng.randint(23, 41)}
        points["M"] = f"{centre} + 0.1*y{basis}"
        joints += [
            pivot(0, 5, "M", "psi", axis, **{"from": basis}),
            joint("gear", 3, 5, teeth=["Z3", "Z4"]),
        ]
        output = "psi"
    found["solids"] = sorted({solid for each in joints for solid in each["solids"]})
    return Train(found, output, state)
