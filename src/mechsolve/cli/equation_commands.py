"""The command that writes equations without solving them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from mechsolve.cli.options import EXPLAIN, Options, on_mechanism
from mechsolve.cli.translation import option
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError

if TYPE_CHECKING:
    from mechsolve.results.answer import Answer

# Each kind, with the options that act on it.
_KINDS = {
    "closure": ("--basis",),
}


def _refuse_idle(kind: str, given: dict[str, object]) -> None:
    """Refuse an option that would change nothing in this kind of equations."""
    for flag, value in given.items():
        if value and flag not in _KINDS[kind]:
            raise InputError(Message("it does not apply to `--kind {kind}`", kind=kind), flag)


@on_mechanism(
    Message("The equations before they are solved."),
    option(
        "--kind",
        type=click.Choice(list(_KINDS)),
        required=True,
        help=Message("Which equations to write."),
    ),
    EXPLAIN,
)
def equations(options: Options, kind: str, explain: bool) -> Answer:
    given: dict[str, object] = {
        "--basis": options.basis,
        "--at": options.at,
        "--format python": options.form == "python",
    }
    _refuse_idle(kind, given)
    request = options.request(explain)
    from mechsolve.analysis.equating.geometric_closure import closure_equations

    return closure_equations(request)


COMMANDS = [equations]
