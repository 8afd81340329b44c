"""The questions on structure, efforts and masses."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text
from mechsolve.questions.typed_options import (
    Options,
    give_efforts,
    named,
)

if TYPE_CHECKING:
    from mechsolve.results.answer import Answer


DYNAMICS_METHODS = ("isolation", "energy")


def info(options: Options, between: tuple[str, str] | None, explain: bool) -> Answer:
    """The structure, and the joint equivalent to what lies `between` two solids."""
    from mechsolve.analysis.mechanics import info
    from mechsolve.problem.request import Request

    pair = between and (named(between[0], "--between"), named(between[1], "--between"))
    if explain and not pair:
        raise InputError(Message("it shows the working of `--between A B`"), "--explain")
    if pair and options.at:
        return info.info(options.request(explain), pair)
    problem = options.unchecked
    basis = pair and options.basis and problem.scope.basis(named(options.basis, "--basis"))
    return info.info(Request(problem, basis=basis or None, explain=explain), pair)


def statics(options: Options, explain: bool) -> Answer:
    """The efforts at rest."""
    from mechsolve.analysis.mechanics.efforts import at_rest, efforts

    return efforts(at_rest(options.request(explain)))


def dynamics(options: Options, explain: bool, variable: str | None, method: str | None) -> Answer:
    """The efforts in motion, or the inertia seen from `variable`."""
    from mechsolve.analysis.mechanics.efforts import efforts
    from mechsolve.analysis.mechanics.energy import equivalent_inertia

    request = options.request(explain or method is not None)
    if method == "energy" and not variable:
        from mechsolve.analysis.equating.energy_method import efforts_by_energy

        return efforts_by_energy(request)
    return (
        equivalent_inertia(request, named(variable, "--equivalent-inertia"))
        if variable
        else efforts(request)
    )


def inertia(
    options: Options, solid: str | None, point: str | None, axis: str | None, explain: bool
) -> Answer:
    """The mass geometry of a solid or of a set."""
    from mechsolve.analysis.mechanics.mass_properties import mass_properties

    return mass_properties(
        options.request(explain),
        None if solid is None else Text(solid, "--solid"),
        None if point is None else named(point, "--point"),
        None if axis is None else Text(axis, "--axis"),
    )


def evaluation(
    options: Options, formulas: Sequence[str], free: bool, efforts: Sequence[str], explain: bool
) -> Answer:
    """Any formulas, in the motion that is given or, if `free`, in the one that the loads cause."""
    if efforts and not free:
        raise InputError(Message("it describes a free motion: give `--free` too"), "--effort")
    if explain and free:
        cause = Message("the working of a free motion is that of `equations --kind motion`")
        raise InputError(cause, "--explain")
    give_efforts(options, efforts)
    request = options.request(explain)
    trees = [options.problem.scope.formula(each) for each in formulas]
    if free:
        from mechsolve.analysis.equating.movement.free_results import in_free_motion

        return in_free_motion(request, trees)
    from mechsolve.analysis.evaluation import evaluated

    return evaluated(request, trees)
