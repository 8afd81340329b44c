"""Serial arms, each with a forward model that shares no code with the solver.

An arm is a list of words. `Rz` turns about z and `Px` slides along x, by q1, q2 and so on; `ax`
goes a length a along x. Each is in the basis of the last solid so far. The tool's point is E.
"""

from __future__ import annotations

import numpy as np

from support.mappings import mechanism, pivot, slide
from support.paper import evaluated, law_value, rotation, wrapped


class SerialArm:
    def __init__(self, words, rng):
        self.words = words.split()
        moves = [word for word in self.words if word[0] in "RP"]
        self.names = [f"q{i + 1}" for i in range(len(moves))]
        self.turns = np.array([word[0] == "R" for word in moves])
        lengths = sorted({word[0] for word in self.words} - {*"RP"})
        self.sizes = {name: round(rng.uniform(0.15, 0.6), 3) for name in lengths}

    def described(self):
        points, joints, last = {}, [], "O"
        for index, (kind, axis) in enumerate(self.words):
            solid, new = len(joints), "E" if index == len(self.words) - 1 else f"A{index}"
            if kind == "R":
                joints.append(pivot(solid, solid + 1, last, f"q{solid + 1}", f"{axis}{solid}"))
                continue
            if kind == "P":
                ends = f"{last} {new}"
                joints.append(slide(solid, solid + 1, ends, f"{axis}{solid}", f"q{solid + 1}"))
            else:
                points[new] = f"{last} + {kind}*{axis}{solid}"
            last = new
        return mechanism(self.sizes, points, joints)

    def forward(self, pose):
        """The place of E and the matrix of the last solid."""
        place, matrix, values = np.zeros(3), np.eye(3), iter(pose)
        for kind, axis in self.words:
            if kind == "R":
                matrix = matrix @ rotation(axis, next(values))
            else:
                length = next(values) if kind == "P" else self.sizes[kind]
                place = place + length * matrix[:, "xyz".index(axis)]
        return place, matrix

    def random_pose(self, rng):
        return rng.uniform(-1, 1, len(self.names)) * np.where(self.turns, np.pi, 0.8)

    def apart(self, one, other):
        gap = np.subtract(one, other)
        return np.abs(np.where(self.turns, wrapped(gap), gap)).max()

    def symbols(self, place, matrix):
        """The names that the printed formulas use for a target."""
        names = self.sizes | dict(zip(("xE", "yE", "zE"), place, strict=True))
        names |= {f"r{i + 1}{j + 1}": value for (i, j), value in np.ndenumerate(matrix)}
        return names | {"phi": np.arctan2(matrix[1, 0], matrix[0, 0])}


def holds(law, names):
    """Whether every condition of a printed law is true."""
    known = dict(names)
    for step in law.get("where", ()):
        known[step["name"]] = evaluated(step["formula"], known)
    return all(evaluated(each.replace(" = ", " == "), known) for each in law.get("valid_when", ()))


def valid_branches(laws, names):
    """The values of the variables, on each branch whose conditions hold."""
    for number in sorted({law["branch"] for law in laws}):
        branch = [law for law in laws if law["branch"] == number]
        if all(holds(law, names) for law in branch):
            yield {law["name"]: law_value(law, names) for law in branch}


def typed(numbers, digits=17):
    return ", ".join(f"{value:.{digits}f}" for value in np.ravel(numbers))
