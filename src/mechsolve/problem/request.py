"""A question's common part: on which mechanism, at which state, and written how."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from mechsolve.problem.problem import Problem


@dataclass
class Request:
    """What every command is given: the problem, `--at`, `--basis` and `--explain`."""

    problem: Problem
    at: Mapping[str, Any] = field(default_factory=dict)
    basis: str | None = None
    explain: bool = False
    components: bool = False  # whether a vector's formula is wanted as three scalars

    @cached_property
    def state(self) -> dict[str, Any]:
        """`at`, in SI."""
        from mechsolve.problem.given_states import read_at

        return read_at(self.problem, self.at)
