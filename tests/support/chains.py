"""Random open chains, with their own forward kinematics by rotation matrices."""

from __future__ import annotations

import random
from collections.abc import Mapping

import numpy as np

from support.mappings import joint, mechanism
from support.paper import rotation

KINDS = ("glissière", "hélicoïdale", "pivot glissant", "cardan", "rotule", "appui plan", "fixed")
UNIT = dict(zip("xyz", np.eye(3), strict=True))


class Chain:
    """Joint n goes from Pn, a point of its parent, to Qn; E is a point of the last solid."""

    def __init__(self, seed: int) -> None:
        self.rng = rng = random.Random(seed)
        self.last = rng.randint(2, 4)
        self.parameters = {"p": 0.7, "tilt": 0.4}
        self.points, self.bases, self.joints, self.variables = {}, {}, [], []
        self.steps = []  # parent, offset, tilted axis, turns, slides
        for n in range(1, self.last + 1):
            self._add(n, "pivot" if rng.random() < 0.5 else rng.choice(KINDS))
        self.tip = self._offset("E", self.last)
        self.state = {
            name + rate: round(rng.uniform(-2, 2), 3)
            for name in self.variables
            for rate in ("", "_dot", "_ddot")
        }
        rng.shuffle(self.joints)
        self.described = mechanism(self.parameters, self.points, self.joints, bases=self.bases)

    def _centre(self, solid: int) -> str:
        return "O" if solid == 0 else f"{'Q' if self.steps[solid - 1][4] else 'P'}{solid}"

    def _offset(self, point: str, solid: int) -> np.ndarray:
        sizes = {
            letter: round(self.rng.uniform(0.2, 1), 2)
            for letter in self.rng.sample("xyz", self.rng.randint(1, 2))
        }
        self.parameters |= {f"l{letter}{point}": size for letter, size in sizes.items()}
        terms = [f"l{letter}{point}*{letter}{solid}" for letter in sizes]
        self.points[point] = " + ".join([self._centre(solid), *terms])
        return sum(size * UNIT[letter] for letter, size in sizes.items())

    def _add(self, n: int, kind: str) -> None:
        rng = self.rng
        parent = n - 1 if rng.random() < 0.85 else rng.randrange(n)
        offset = self._offset(f"P{n}", parent)
        basis, keys, tilted = str(parent), {}, None
        if rng.random() < 0.2:
            basis, tilted = f"{parent}t{n}", rng.choice("xyz")
            self.bases[basis] = {"from": parent, "axis": f"{tilted}{parent}", "angle": "tilt"}
            keys["from"] = basis
        u, v, w = rng.choice(["xyz", "yzx", "zxy"])
        sign = rng.choice([1, 1, -1])
        axis, along = f"{'-' if sign < 0 else ''}{u}{basis}", sign * UNIT[u]
        q, r, s, d, e = (f"{letter}{n}" for letter in "qrsde")
        turns, slides = [], []
        if kind in ("pivot", "hélicoïdale", "pivot glissant"):
            keys |= {"axis": axis, "angle": q}
            turns = [(along, q)]
        if kind in ("glissière", "pivot glissant"):
            keys |= {"axis": axis, "distance": d}
            slides = [(along, d)]
        if kind == "hélicoïdale":
            keys |= {"pitch": "p", "hand": rng.choice(["left", "right"])}
            slides = [(along * (0.7 if keys["hand"] == "right" else -0.7) / (2 * np.pi), q)]
        if kind == "cardan":
            keys |= {"axes": [f"{u}{basis}", f"{v}{n}"], "angles": [q, r]}
            turns = [(u, q), (v, r)]
        if kind == "rotule":
            sequence = rng.choice(["zxz", "xyz", "zyx", "yxy"])
            keys |= {"angles": [q, r, s], "sequence": sequence}
            turns = list(zip(sequence, (q, r, s), strict=True))
        if kind == "appui plan":
            keys |= {"normal": f"{u}{basis}", "angle": q, "distances": [d, e]}
            turns, slides = [(u, q)], [(UNIT[v], d), (UNIT[w], e)]
        self.joints.append(
            joint(kind, parent, n, [f"P{n}", f"Q{n}"] if slides else f"P{n}", **keys)
        )
        self.variables += dict.fromkeys(name for _, name in turns + slides)
        self.steps.append((parent, offset, tilted, turns, slides))

    def poses(self, at: Mapping[str, float]) -> list[tuple[np.ndarray, np.ndarray]]:
        """For each solid, its basis as columns and its centre."""
        found = [(np.eye(3), np.zeros(3))]
        for parent, offset, tilted, turns, slides in self.steps:
            basis, centre = found[parent]
            centre = centre + basis @ offset
            if tilted:
                basis = basis @ rotation(tilted, 0.4)
            centre = centre + sum(basis @ along * at[name] for along, name in slides)
            for axis, name in turns:
                basis = basis @ rotation(axis, at[name])
            found.append((basis, centre))
        return found

    def end(self, at: Mapping[str, float]) -> np.ndarray:
        basis, centre = self.poses(at)[-1]
        return centre + basis @ self.tip
