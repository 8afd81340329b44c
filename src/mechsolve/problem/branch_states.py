"""States on another assembly than the file's, to test that assembly's formulas on."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from mechsolve.algebra.calculus import ExprEvaluator
from mechsolve.algebra.expr import Expr
from mechsolve.numeric.codegen.program import ON_ARRAYS
from mechsolve.numeric.solver.sampled_states import SampledStates
from mechsolve.numeric.state import Array
from mechsolve.problem.problem import Problem
from mechsolve.tolerances import HALF_DIGITS, WELL_CONDITIONED


def states_on_branch(problem: Problem, branch: Mapping[str, Expr]) -> SampledStates | None:
    """The inputs of the whole motion, with the loops closed by Newton's method from these laws.

    Laws that are right leave it nothing to do. None if no regular pose is found.
    """
    solver, own = problem.generic_solver, problem.samples.thorough
    positions, unknowns = problem.all_laws.positions, solver.system.unknowns
    found: dict[str, Array] = {}

    def value_of(name: str) -> Array:
        if name not in found and name in positions.defined:
            return np.broadcast_to(fold(positions.defined[name]), own.count)
        return found[name] if name in found else own.named(name)

    fold: ExprEvaluator[Any] = ExprEvaluator(
        value_of, np.float64, lambda kind, *args: ON_ARRAYS[kind](*args)
    )
    with np.errstate(all="ignore"):
        for name, law in positions.laws.items():
            values = np.broadcast_to(fold(branch.get(name, law.expr)), own.count)
            turns = problem.model.variables[name].turns and len(solver.inputs) == 1
            found[name] = _unwrapped(values, own.named(solver.inputs[0])) if turns else values
        solved = {n: value_of(n) for n in unknowns if n in found or n in positions.defined}
    real = np.asarray(np.isfinite([np.zeros(own.count), *solved.values()]).all(axis=0))
    if not (count := int(real.sum())):
        return None
    state = (own.state | solved).rows(real)
    kept, inverses = solver.assembly.close(state, count)
    for inverse in inverses:
        kept = kept & (inverse.sigma_min >= WELL_CONDITIONED)
    if len(solved) < len(unknowns):
        # The other unknowns start from the file's assembly, and may have drawn these back to it.
        for name, values in solved.items():
            kept = kept & (
                np.abs(state[name] - values[real]) <= HALF_DIGITS * solver.system.scale(name)
            )
    return SampledStates(solver, state.rows(kept), int(kept.sum())) if kept.any() else None


def _unwrapped(angle: Array, along: Array) -> Array:
    """An angle without its jumps of whole turns, over each stretch of `along` where it exists."""
    order, smooth = np.argsort(along), np.array(angle)
    for stretch in np.split(order, np.flatnonzero(np.diff(np.isfinite(angle[order]))) + 1):
        smooth[stretch] = np.unwrap(angle[stretch])
    return smooth
