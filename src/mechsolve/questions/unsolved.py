"""The question that asks for equations and not for their solutions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.questions.typed_options import (
    Options,
    give_efforts,
    named,
)

if TYPE_CHECKING:
    from mechsolve.results.answer import Answer


# Each kind, with the options that act on it.
KINDS = {
    "closure": ("--basis",),
    "kinematic": ("--basis", "--point"),
    "equilibrium": ("--basis", "--point", "--isolate", "--static"),
    "energy": ("--isolate", "--static"),
    "motion": ("--at", "--effort", "--linear"),
}


def _refuse_idle(kind: str, given: dict[str, object]) -> None:
    """Refuse an option that would change nothing in this kind of equations."""
    for flag, value in given.items():
        if value and flag not in KINDS[kind]:
            raise InputError(Message("it does not apply to `--kind {kind}`", kind=kind), flag)


def equations(
    options: Options,
    kind: str,
    isolate: Sequence[str],
    point: str | None,
    static: bool,
    linear: bool,
    efforts: Sequence[str],
    explain: bool,
) -> Answer:
    """The equations of one kind."""
    given: dict[str, object] = {
        "--isolate": isolate,
        "--point": point,
        "--static": static,
        "--linear": linear,
        "--effort": efforts,
        "--basis": options.basis,
        "--at": options.at,
        "--format python": options.form == "python",
    }
    _refuse_idle(kind, given)
    # The reactions stay along their joints' own bases, which is how `verify` reads them.
    basis, options.basis = options.basis, None
    give_efforts(options, efforts)
    request = options.request(explain)
    request.basis = basis and options.problem.scope.basis(named(basis, "--basis"))
    if kind == "motion":
        from mechsolve.analysis.equating.movement.motion_answer import motion_equations

        return motion_equations(request, linear)
    point = point and named(point, "--point")
    if static:
        from mechsolve.analysis.mechanics.efforts import at_rest

        request = at_rest(request)
    if kind == "equilibrium":
        from mechsolve.analysis.equating.free_body import equilibrium_equations

        return equilibrium_equations(request, isolate, point)
    if kind == "energy":
        from mechsolve.analysis.equating.energy_theorem import energy_equations

        return energy_equations(request, isolate)
    if kind == "kinematic":
        from mechsolve.analysis.equating.kinematic_closure import kinematic_equations

        return kinematic_equations(request, point)
    from mechsolve.analysis.equating.geometric_closure import closure_equations

    return closure_equations(request)
