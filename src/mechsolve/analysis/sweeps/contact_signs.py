"""Where, over a sweep, a contact would have to pull or a cable to push."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from functools import partial

import numpy as np

from mechsolve.analysis.sweeps.row_source import RowSource
from mechsolve.analysis.sweeps.search_line import SearchLine
from mechsolve.analysis.sweeps.sweep import Sweep
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import MechsolveError
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.mechanics.actions import FRICTION_USED
from mechsolve.model.mechanics.one_sided import one_sided_efforts
from mechsolve.numeric.codegen.expression_graph import Node
from mechsolve.numeric.solver.phases import phase_changes
from mechsolve.numeric.state import Array, NamedValues
from mechsolve.problem.given_states import completed
from mechsolve.problem.values import held, shown, shown_state
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE

_log = logging.getLogger(__name__)

_PLACES = 361  # on one range, before it is refined
_GRID_ROWS = 4096  # on several ranges, in all
_MOST_LISTED = 6


def contact_remarks(sweep: Sweep) -> Iterator[Words]:
    """A sentence for each one-sided effort that changes sign, whatever the columns and the steps.

    Nothing is said of an effort that equilibrium does not settle.
    """
    model, solver = sweep.problem.model, sweep.problem.solver
    if not (model.loads or model.masses) or sweep.failed:
        return
    quantities = solver.quantities
    if model.has_dry_friction and sweep.evaluator.equilibrium:
        margin = -quantities.name(FRICTION_USED) + (1 + HALF_DIGITS)
        if where := _where(sweep, margin, is_tension=True):
            yield Message("friction does not hold {where}: see `friction_needed`", where=where)
    for joint, form in one_sided_efforts(model, quantities.actions):
        is_cable = isinstance(joint, Link)
        where = _where(sweep, quantities.linear_form(form), is_cable)
        if where and is_cable:
            yield Message(
                "the tension of the cable {points} is negative {where}: the cable would go slack",
                points="".join(joint.points),
                where=where,
            )
        elif where:
            yield Message(
                "the normal force at {point} changes sign {where}: on one side, the contact would "
                "have to pull",
                point=joint.centre,
                where=where,
            )


def _where(sweep: Sweep, node: Node, is_tension: bool) -> Words | None:
    try:
        with held(sweep.problem):
            return _wrong_way(sweep, node, is_tension)
    except MechsolveError as error:
        _log.debug("a sign is not known: %s", error)
        return None


def _wrong_way(sweep: Sweep, node: Node, is_tension: bool) -> Words | None:
    """Where a force changes sign; or, for a tension, where it is negative."""
    problem, solver = sweep.problem, sweep.problem.solver
    evaluator = solver.evaluator([node])
    state = completed(problem, evaluator, sweep.at | sweep.middle, quiet=True)
    if evaluator.undetermined(state):
        return None
    source = RowSource(problem, state, sweep.names, list(sweep.at), sweep.formulas)
    fixed: NamedValues = {axis.range.name: axis.range.low for axis in sweep.axes}
    ranges = [axis.range for axis in sweep.axes if axis.steps > 1 and np.ptp(axis.range[1:])]
    if len(ranges) == 1:
        name, *ends = ranges[0]
        line = SearchLine(solver, [node], ranges[0].name, partial(source.along, fixed, name))
        grid = line.refined(np.linspace(min(ends), max(ends), _PLACES))
        places, forces = {name: grid}, line(grid)
    else:
        most = round(_GRID_ROWS ** (1 / max(len(ranges), 1)))
        steps = [np.linspace(*a.range[1:], a.steps)[:: 1 + a.steps // most] for a in sweep.axes]
        places = dict(zip(sweep.names, map(np.ravel, np.meshgrid(*steps)), strict=True))
        count = len(places[sweep.names[0]])
        forces = evaluator.finish(source.poses(places, count), count).values[0]
    if np.isnan(forces).all():
        return None
    poses = source.poses(sweep.middle, 1)
    evaluator.finish(poses, 1, tolerant=True)
    noise = NEGLIGIBLE * max(np.nanmedian(np.abs(forces)), evaluator.sizes(poses.state, 1)[0, 0])
    if not np.nanmin(forces) < -noise or not (is_tension or np.nanmax(forces) > noise):
        return None

    def at(row: np.intp) -> str:
        return shown_state(problem, {n: each[row] for n, each in places.items()}, list(places))

    if is_tension:
        return Message("at {state}", state=at(np.nanargmin(forces)))
    if len(ranges) == 1 and len(found := _sign_changes(line, grid, noise)):
        dimension = sweep.columns[sweep.names.index(name)].dimension
        listed = [shown(each, dimension) for each in found[:_MOST_LISTED]]
        more = ", ..." * (len(found) > _MOST_LISTED)
        return Message("at {state}", state=f"{name} = {', '.join(listed)}{more}")
    return Message(
        "between {low} and {high}", low=at(np.nanargmin(forces)), high=at(np.nanargmax(forces))
    )


def _sign_changes(line: SearchLine, grid: Array, noise: float) -> Array:
    """Where a force leaves its usual sign, or comes back to it. Rounding `noise` has none."""
    usual = np.copysign(noise, np.nanmedian(line(grid)))
    found = phase_changes(lambda x: line(x)[None] + usual, grid)
    return np.asarray(np.where(np.abs(found) > HALF_DIGITS * (grid[1] - grid[0]), found, 0.0))
