"""The `inertia` command: mass, centre of mass, inertia matrix, principal axes and balance."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from mechsolve.analysis.mechanics.balance import balance
from mechsolve.analysis.mechanics.principal_axes import principal_axes
from mechsolve.dimensions import INERTIA
from mechsolve.explain.mass_geometry_steps import MassWorking
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import InputError, Text, placed
from mechsolve.messages.notes import note
from mechsolve.problem.literal_results import blank_result, literal_result
from mechsolve.problem.request import Request
from mechsolve.problem.result_values import add_values
from mechsolve.quantities import INERTIA_TERMS
from mechsolve.results.answer import Answer, Grid, Heading, Result


def mass_properties(
    request: Request, typed: Text | None, point: str | None, axis: Text | None = None
) -> Answer:
    """For a solid or a set such as `1+2`; unless given, every solid that has a mass.

    What depends on something that the file leaves out is null, with a note.
    """
    problem = request.problem
    model, scope = problem.model, problem.scope
    solids = _solids(request, typed)
    point = point and scope.point(point)
    request = replace(request, basis=request.basis or solids[0])
    basis = "" if request.basis == solids[0] else str(request.basis)
    working = MassWorking(model, problem.simplifier, solids)
    terms = [t.Quantity(name, point, solids, basis) for name in INERTIA_TERMS]
    trees = [t.Quantity("mass", None, solids, ""), t.Quantity("centre", point, solids, ""), *terms]
    mass, centre, *entries = results = _results(request, trees)
    if request.explain:
        for result, tree in zip((mass, centre), trees, strict=False):
            result.steps = working.of_quantity(tree) if result.formula else []
        known = [term for term, entry in zip(terms, entries, strict=True) if entry.formula]
        if known:
            entries[terms.index(known[0])].steps = working.inertia(known)
    title = Message("Inertia at the centre of mass, in basis {basis}", basis=request.basis)
    if point:
        title = Message("Inertia at {place}, in basis {basis}", place=point, basis=request.basis)
    shown = [each for each in results if each.formula is not None or each.value is not None]
    has_matrix = all(entry.formula is not None for entry in entries)
    if has_matrix:  # which shows the null products
        shown = [each for each in shown if each not in entries[3:] or each.formula != t.ZERO]
    answer = Answer(hidden=[each for each in results if each not in shown])
    answer.items += [each for each in (mass, centre) if each in shown]
    answer.items += [Heading(title), *(each for each in entries if each in shown)]
    matrix = _matrix([each.value for each in entries])
    answer.data = {
        "mass": mass.value,
        "centre": centre.value,
        "matrix": matrix if any(each.value is not None for each in entries) else None,
        "basis": request.basis,
    }
    if has_matrix:
        cells = [[_cell(entries, row, column) for column in range(3)] for row in range(3)]
        answer.items += [Heading(Message("Matrix of inertia")), Grid(["", "", ""], cells)]
    if axis:
        answer.items += [Heading(Message("About the axis {axis}", axis=axis))]
        answer.items += [moment := _about_axis(request, terms, axis)]
        answer.data["moment"] = moment.value
    for part in (principal_axes(request, terms, entries), balance(request, solids)):
        answer.items += part.items
        answer.data |= part.data
    return answer


def _solids(request: Request, typed: Text | None) -> tuple[str, ...]:
    model = request.problem.model
    if typed is None:
        heavy = {mass.solid for mass in model.masses}
        if not heavy:
            raise InputError(Message("the file has no `masses`"), model.source)
        return tuple(solid for solid in model.solids if solid in heavy)
    names = (Text(name.strip(), typed.place) for name in typed.split("+"))
    return tuple(dict.fromkeys(map(model.scope.solid, names)))


def _results(request: Request, trees: Sequence[Tree]) -> list[Result]:
    results, known = [], []
    reasons: dict[str, Words] = {}
    for tree in trees:
        try:
            results.append(literal_result(request, tree))
            known.append((results[-1], tree))
        except InputError as error:
            results.append(blank_result(request, tree))
            reasons |= {str(cause): placed(place, cause) for place, cause in error.mistakes}
    for reason in reasons.values():
        note(reason)
    add_values(request, [each for each, _ in known], [tree for _, tree in known], always=True)
    return results


def _index(row: int, column: int) -> int:
    return list(INERTIA_TERMS.values()).index((min(row, column), max(row, column)))


def _matrix(terms: Sequence[object]) -> list[list[float | None]]:
    """The products stand in the matrix with a minus sign."""

    def entry(row: int, column: int) -> float | None:
        value = terms[_index(row, column)]
        if not isinstance(value, float):
            return None
        return value if row == column else 0.0 - value

    return [[entry(row, column) for column in range(3)] for row in range(3)]


def _cell(entries: Sequence[Result], row: int, column: int) -> Tree:
    """An entry as a formula, or by its name if that would be too wide."""
    entry = entries[_index(row, column)]
    assert entry.formula is not None
    is_short = max(t.length(each.formula or t.ZERO) for each in entries) <= 12
    tree = entry.formula if is_short or entry.formula == t.ZERO else entry.name
    return tree if row == column or tree == t.ZERO else t.negated(tree)


def _about_axis(request: Request, terms: Sequence[t.Quantity], axis: Text) -> Result:
    """u·I u/u², for any direction u."""
    scope = request.problem.scope
    u = scope.vector(axis)
    along = [t.Call("dot", (u, scope.unit_vector(str(request.basis), i))) for i in range(3)]
    parts: list[Tree] = []
    for row, column in product(range(3), repeat=2):
        part = t.Product((terms[_index(row, column)], along[row], along[column]))
        parts.append(part if row == column else t.Negative(part))
    tree = t.Quotient(t.summed(parts), t.Call("dot", (u, u)))
    result = literal_result(request, tree, t.Name("I_Delta"))
    result.dimension = INERTIA
    add_values(request, [result], [tree], always=True)
    return result
