"""The principal axes and moments of an inertia matrix."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from mechsolve.algebra.calculus import transform
from mechsolve.algebra.expr import Atom, Expr, hold
from mechsolve.algebra.functions import call
from mechsolve.dimensions import ANGLE
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.problem.literal_results import blank_result, literal_result
from mechsolve.problem.request import Request
from mechsolve.problem.result_values import add_values
from mechsolve.quantities import INERTIA_TERMS
from mechsolve.results.answer import Answer, Heading, Result, Step
from mechsolve.tolerances import ACCUMULATED_ROUNDING

_TWO = t.Number(Fraction(2))
_LONGEST_TERMS = 100  # names and numbers of the six, that are written out in the principal moments


def principal_axes(
    request: Request, terms: Sequence[t.Quantity], entries: Sequence[Result]
) -> Answer:
    """The eigenvalues, ascending, and a direct basis of eigenvectors; in formulas too if one axis
    of the basis is principal. `entries` are the results for the six `terms`."""
    answer = Answer(data={"principal_moments": None, "principal_axes": None})
    if all(isinstance(entry.value, float) for entry in entries):
        moments, axes = _diagonalised([float(entry.value) for entry in entries])  # type: ignore[arg-type]
        answer.data = {"principal_moments": moments, "principal_axes": axes}
    elif any(entry.formula is None for entry in entries):
        return answer
    coupled = [index for index in range(3, 6) if entries[index].formula != t.ZERO]
    if not coupled:
        diagonal = Message(
            "The matrix is diagonal: basis {basis} is principal.", basis=request.basis
        )
        answer.items.append(Step(diagonal))
        return answer
    answer.items.append(Heading(Message("Principal axes")))
    if len(coupled) == 1:
        length = sum(t.length(each.formula or t.ZERO) for each in entries)
        answer.items += _by_mohr_circle(request, terms, terms[coupled[0]], length > _LONGEST_TERMS)
    elif not answer.data["principal_moments"]:
        cause = Message(
            "No axis of the basis is principal: give the parameters values to find them."
        )
        answer.items.append(Step(cause))
    for moment, axis in zip(*(each or () for each in answer.data.values()), strict=True):
        line = Message(
            "{moment} kg.m^2 about ({axis}) in basis {basis}",
            moment=f"{moment:.6g}",
            axis=", ".join(f"{part:.6g}" for part in axis),
            basis=request.basis,
        )
        answer.items.append(Step(line))
    return answer


def _diagonalised(terms: list[float]) -> tuple[list[float], list[list[float]]]:
    a, b, c, d, e, f = terms
    moments, columns = np.linalg.eigh([[a, -f, -e], [-f, b, -d], [-e, -d, c]])
    first, second = (axis * np.sign(axis[np.abs(axis).argmax()]) for axis in columns.T[:2])
    axes = np.array([first, second, np.cross(first, second)])
    moments[np.abs(moments) < ACCUMULATED_ROUNDING * np.abs(moments).max()] = 0
    axes[np.abs(axes) < ACCUMULATED_ROUNDING] = 0
    return moments.tolist(), axes.tolist()


def _without_scale(request: Request, angle: Tree) -> Tree:
    """The half-angle with no mass, density or square that both arguments of its `atan2` have."""
    model = request.problem.model
    positive = {"pi"} | {
        name
        for name, kind in model.scope.constants.items()
        if kind.dimension and kind.dimension.kg == 1 and not kind.dimension.s
        if model.parameters.values.get(name, 1) > 0
    }

    def reduced(atom: Atom, args: list[Expr]) -> Expr | None:
        if atom.kind != "atan2" or not all(args):
            return None
        ((y, c),), ((x, d),) = map(hold, args)
        shared = tuple(f for f in y if f in x and (f[1] % 2 == 0 or f[0].key in positive))
        scale = Expr({shared: abs(Fraction(c) / (Fraction(c) / d).numerator)})
        return call("atan2", *(hold(each) / scale for each in args))

    return request.problem.simplifier.tree(transform(ExactEvaluator(model).scalar(angle), reduced))


def _by_mohr_circle(
    request: Request, terms: Sequence[t.Quantity], coupling: t.Quantity, by_names: bool
) -> list[Result | Step]:
    """With one product F, between moments A and B: I = (A + B ± √((A − B)² + 4 F²))/2.

    The axis of the least is turned from that of A by atan2(2 F, B − A)/2. With `by_names`, the
    formulas keep the names of A, B and F, as they do on paper when those are long.
    """
    third = 3 - sum(INERTIA_TERMS[coupling.kind])
    first, second = terms[(third + 1) % 3], terms[(third + 2) % 3]
    gap, twice = t.Sum((second, t.Negative(first))), t.Product((_TWO, coupling))
    root = t.Call("sqrt", (t.Sum((t.Power(gap, _TWO), t.Power(twice, _TWO))),))
    trees: dict[str, Tree] = {
        "I_min": t.Sum((first, second, t.Negative(root))),
        "I_max": t.Sum((first, second, root)),
        "phi_p": t.Call("atan2", (twice, gap)),
    }
    halves = [t.Quotient(tree, _TWO) for tree in trees.values()]
    results = [
        replace(blank_result(request, tree, t.Name(name)), formula=tree)
        if by_names
        else literal_result(request, tree, t.Name(name))
        for name, tree in zip(trees, halves, strict=True)
    ]
    results[-1].dimension = ANGLE
    if results[-1].formula and not by_names:
        results[-1].formula = _without_scale(request, results[-1].formula)
    add_values(request, results, halves, always=True)
    axis, start = (
        request.problem.scope.unit_vector(str(request.basis), index % 3)
        for index in (third, third + 1)
    )
    text = Message(
        "{axis} is principal. Across it, the moments range from {least} to {most}, and the axis of "
        "the least is {start} turned by {angle}.",
        axis=axis,
        start=start,
        least=results[0].name,
        most=results[1].name,
        angle=results[2].name,
    )
    return [Step(text), *results]
