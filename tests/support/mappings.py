"""Mechanism files written as mappings."""

from __future__ import annotations

import random
from typing import Any

Mechanism = dict[str, Any]


def joint(kind: str, a: object, b: object, at: object = None, **keys: object) -> dict[str, Any]:
    return {"type": kind, "solids": [a, b]} | ({} if at is None else {"at": at}) | keys


def pivot(a: object, b: object, at: str, angle: str = "", axis: str = "z0", **keys: object):
    return joint("pivot", a, b, at, axis=axis, **({"angle": angle} if angle else {}), **keys)


def slide(a: object, b: object, at: str, axis: str, distance: str, **keys: object):
    return joint("glissière", a, b, at.split(), axis=axis, distance=distance, **keys)


def mechanism(parameters: dict, points: dict, joints: list, **more: object) -> Mechanism:
    solids = sorted({solid for each in joints for solid in each["solids"]})
    return {
        "parameters": parameters,
        "solids": solids,
        "points": {"O": "origin"} | points,
        "joints": joints,
    } | more


def shuffled(described: Mechanism, rng: random.Random) -> Mechanism:
    """The joints and points in another order, and some joints with no named variable reversed."""
    joints = [dict(each) for each in described["joints"]]
    for each in joints:
        unnamed = set(each) <= {"type", "solids", "at", "axis"}
        if unnamed and rng.random() < 0.5 and each["type"] in ("pivot", "rotule"):
            each["solids"] = each["solids"][::-1]
    points = list(described["points"].items())
    rng.shuffle(joints)
    rng.shuffle(points)
    return described | {"joints": joints, "points": dict(points)}


ABSOLUTE = {"from": 0}


def four_bar(a: float, b: float, c: float, d: float, **start: float) -> Mechanism:
    return mechanism(
        {"a": a, "b": b, "c": c, "d": d},
        {"C": "O + d*x0", "A": "O + a*x1", "B": ["A + b*x2", "C + c*x3"]},
        [
            pivot(0, 1, "O", "alpha"),
            pivot(1, 2, "A", "beta", **ABSOLUTE),
            pivot(2, 3, "B"),
            pivot(0, 3, "C", "gamma"),
        ],
        inputs=["alpha"],
        start=start,
    )


def slider_crank(r: float, rod: float, e: float, **start: float) -> Mechanism:
    return mechanism(
        {"r": r, "L": rod, "e": e},
        {"A": "O + r*x1", "B": "A + L*x2", "H": "O + e*y0"},
        [
            pivot(0, 1, "O", "alpha"),
            pivot(1, 2, "A", "beta", **ABSOLUTE),
            pivot(2, 3, "B"),
            slide(0, 3, "H B", "x0", "x"),
        ],
        inputs=["alpha"],
        start=start,
    )
