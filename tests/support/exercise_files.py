"""Textbook exercises on efforts. Their `expect` lines are the forms derived on paper."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from support.running import MECHANISMS

EXERCISES = Path(__file__).parents[1] / "data" / "exercises"


def exercise(name: str) -> Path:
    """One of them, or else a bundled mechanism."""
    path = EXERCISES / f"{name}.yaml"
    return path if path.exists() else MECHANISMS / path.name


def contents(name: str) -> dict[str, Any]:
    return yaml.safe_load(exercise(name).read_text(encoding="utf-8"))


def expected() -> list[tuple[str, str, str]]:
    """Each exercise's name, with the two sides of each of its results."""
    return [
        (path.stem, *line.split(" = "))
        for path in sorted(EXERCISES.glob("*.yaml"))
        for line in contents(path.stem).get("expect", [])
    ]


def at_options(state: dict[str, Any]) -> list[str]:
    return [f"--at={name}={value}" for name, value in state.items()]


def same(mechanism, first, second, at):
    left, right = (np.asarray(mechanism.value(text, at)) for text in (first, second))
    right = right if right.any() else np.zeros_like(left)
    assert np.isfinite(left).all()
    np.testing.assert_allclose(left, right, rtol=0, atol=1e-10 * np.abs(right).max() + 1e-12)


def length(formula: str) -> int:
    return len(re.findall(r"[A-Za-z]\w*|[\d.]+", formula))
