"""Random frames given as drawings, with their reactions by plain linear algebra."""

from __future__ import annotations

import itertools
from typing import Any, NamedTuple

import numpy as np

# The forces, then the moments, that each joint transmits, as steps from the index of its axis.
TRANSMITTED = {
    "pivot": ((0, 1, 2), (1, 2)),
    "rotule": ((0, 1, 2), ()),
    "ponctuelle": ((0,), ()),
    "sphère-cylindre": ((1, 2), ()),
    "glissière": ((1, 2), (0, 1, 2)),
    "encastrement": ((0, 1, 2), (0, 1, 2)),
}
IN_PLANE = [0, 1, 5]


class Frame(NamedTuple):
    file: dict[str, Any]
    reactions: list[list[float | None]]  # six a joint; None where equilibrium does not settle it
    mobility: int
    hyperstatism: int


def random_frame(seed, plane, size=1.0, load=1.0):
    """Its loads are made from random reactions, so that they are held even if it can move."""
    random = np.random.default_rng(seed)
    count = int(random.integers(1, 4))
    pairs = [(int(random.integers(solid)), solid) for solid in range(1, count + 1)]
    every_pair = list(itertools.combinations(range(count + 1), 2))
    pairs += [every_pair[i] for i in random.integers(len(every_pair), size=random.integers(1, 3))]
    points, joints, columns, owners = {"O": [0, 0, 0]}, [], [], []
    for index, (first, second) in enumerate(pairs):
        kinds = [k for k in TRANSMITTED if not (plane and k == "sphère-cylindre")]
        kind, name = str(random.choice(kinds)), "ABCDE"[index]
        axis = 2 if plane and kind == "pivot" else int(random.integers(2 if plane else 3))
        place = random.integers(-999, 999, 3) / 100 * [1, 1, not plane]
        points[name] = [float(f"{each * size:.12g}") for each in place]
        joints.append({"type": kind, "solids": [first, second], "at": name})
        if kind not in ("rotule", "encastrement"):
            joints[-1]["normal" if kind == "ponctuelle" else "axis"] = "xyz"[axis] + "0"
        for part, steps in enumerate(TRANSMITTED[kind]):
            for line in (3 * part + (axis + step) % 3 for step in steps):
                if not plane or line in IN_PLANE:
                    wrench, column = np.eye(6)[line], np.zeros((count + 1, 6))
                    wrench[3:] += np.cross(place, wrench[:3])
                    column[first], column[second] = -wrench, wrench
                    columns.append(column[1:].ravel())
                    owners.append((index, line))
    matrix = np.array(columns).T
    efforts = random.integers(1, 99, len(columns)).astype(float)
    rank = np.linalg.matrix_rank(matrix)
    loose = np.abs(np.linalg.svd(matrix)[2][rank:]).max(axis=0, initial=0) > 1e-9
    reactions = [[0.0] * 6 for _ in joints]
    for (index, line), effort, free in zip(owners, efforts, loose, strict=True):
        reactions[index][line] = None if free else effort * load * size ** (line > 2)
    loads = []
    for solid, wrench in enumerate(-(matrix @ efforts).reshape(-1, 6), 1):
        points[f"O{solid}"] = [0, 0, 0]
        force, torque = _vector(wrench[:3] * load), _vector(wrench[3:] * load * size)
        loads.append({"solid": solid, "at": f"O{solid}", "force": force, "torque": torque})
    file = {"solids": list(range(count + 1)), "points": points, "joints": joints, "loads": loads}
    equations = (3 if plane else 6) * count
    file |= {"plane": "z0"} if plane else {}
    return Frame(file, reactions, equations - rank, len(columns) - rank)


def _vector(parts):
    return " + ".join(f"({part:.12g})*{axis}0" for part, axis in zip(parts, "xyz", strict=True))
