"""Mathematics done without the solver: rotations, differences, and printed formulas evaluated."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

_FUNCTIONS = {
    "sin": np.sin, "cos": np.cos, "tan": np.tan, "asin": np.arcsin, "acos": np.arccos,
    "atan": np.arctan, "atan2": np.arctan2, "sqrt": np.sqrt, "abs": np.abs, "sign": np.sign,
    "min": lambda *each: reduce(np.minimum, each), "max": lambda *each: reduce(np.maximum, each),
}  # fmt: skip


def evaluated(formula: str, names: Mapping[str, Any]) -> Any:
    """A printed formula, read by Python; unit vectors are among `names`, as arrays."""
    code = re.sub(r"\b[A-Za-z]\w*", lambda word: f"known['{word[0]}']", formula).replace("^", "**")
    with np.errstate(invalid="ignore"):
        return eval(code, {"known": {"pi": np.pi, **_FUNCTIONS, **names}})


def law_value(law: Mapping[str, Any], names: Mapping[str, Any]) -> Any:
    known = dict(names)
    for step in law.get("where", ()):
        known[step["name"]] = evaluated(step["formula"], known)
    return evaluated(law["formula"], known)


def length(formula: str) -> int:
    """The number of names and numbers."""
    return len(re.findall(r"[A-Za-z]\w*|\d+(?:\.\d+)?", formula))


def law_length(law: Mapping[str, Any]) -> int:
    return length(law["formula"]) + sum(length(step["formula"]) for step in law.get("where", ()))


def rotation(axis: Any, angle: float) -> np.ndarray:
    """Rodrigues' formula. The axis is a letter or a vector."""
    unit = np.eye(3)["xyz".index(axis)] if isinstance(axis, str) else axis / np.linalg.norm(axis)
    skew = np.cross(np.eye(3), unit)
    return np.eye(3) + np.sin(angle) * skew + (1 - np.cos(angle)) * skew @ skew


STEP = 2e-3
INSTANTS = STEP * np.arange(-2, 3)


def differences(samples: Any) -> tuple[np.ndarray, np.ndarray]:
    """The first two derivatives at 0, from the values at `INSTANTS`."""
    a, b, c, d, e = samples
    return (a - e + 8 * (d - b)) / (12 * STEP), (16 * (b + d) - a - e - 30 * c) / (12 * STEP**2)


def derivatives(function: Callable[[float], Any]) -> tuple[np.ndarray, np.ndarray]:
    return differences([function(instant) for instant in INSTANTS])


def moved(state: Mapping[str, float], time: Any) -> dict[str, Any]:
    """The positions of a state, some time later."""
    return {
        name: value + state[f"{name}_dot"] * time + state[f"{name}_ddot"] * time**2 / 2
        for name, value in state.items()
        if not name.endswith("dot")
    }


def wrapped(angle: Any) -> Any:
    return (angle + np.pi) % (2 * np.pi) - np.pi


def close(found: Any, expected: Any, within: float = 1e-9) -> None:
    """NaN never passes."""
    np.testing.assert_allclose(found, expected, rtol=within, atol=within, equal_nan=False)


def assert_short(law, paper):
    assert law["formula"] is not None
    assert law_length(law) <= 1.5 * length(paper), law
