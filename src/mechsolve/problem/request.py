"""A question's common part: on which mechanism, at which state, and written how."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from mechsolve.algebra.calculus import undotted
from mechsolve.algebra.expr import Expr
from mechsolve.language.tree import Name
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.problem.problem import Problem


@dataclass
class Request:
    """What every command is given: the problem, `--at`, `--basis` and `--explain`."""

    problem: Problem
    at: Mapping[str, Any] = field(default_factory=dict)
    basis: str | None = None
    explain: bool = False
    components: bool = False  # whether a vector's formula is wanted as three scalars
    numeric: bool = False  # whether values alone are wanted, and no formula is looked for
    in_parts: bool = False  # whether a long formula may name its parts under `where`

    def __post_init__(self) -> None:
        if self.at and self.problem.model.has_dry_friction:
            self.problem = self.problem.asked_at(lambda: self.state)

    @cached_property
    def state(self) -> dict[str, Any]:
        """`at`, in SI."""
        from mechsolve.problem.given_states import read_at

        return read_at(self.problem, self.at)

    @cached_property
    def null_rates(self) -> list[str]:
        """The names of `at`, if it only says that some rates are zero: that is a hypothesis."""
        if not self.at or self.numeric:
            return []
        # At a null speed, dry friction is not that of a formula with the sign of zero.
        least = 2 if self.problem.model.has_dry_friction else 1
        null = all(
            undotted(name)[1] >= least and isinstance(value, float) and not value
            for name, value in self.state.items()
        )
        return list(self.state) if null else []

    @property
    def needs_values(self) -> bool:
        """Whether `at` asks for numbers. Rates alone may only choose the direction of sliding."""
        if self.null_rates:
            return False
        if self.problem.model.has_dry_friction and not self.numeric:
            return any(not undotted(name)[1] for name in self.state)
        return bool(self.at) or self.numeric

    @cached_property
    def formulas(self) -> dict[str, Expr]:
        """Those of `at` that are typed as text, which may name parameters: `x=L/2`."""
        scope, parameters = self.problem.scope, self.problem.model.parameters
        return {
            name: read_constant(text, scope.dimension(Name(name)), scope, parameters)
            for name, text in zip(self.state, self.at.values(), strict=True)
            if isinstance(text, str)
        }
