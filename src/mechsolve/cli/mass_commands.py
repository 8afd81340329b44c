"""The command on mass geometry."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from mechsolve.cli.options import EXPLAIN, on_mechanism
from mechsolve.cli.translation import option
from mechsolve.messages.catalogue import Message
from mechsolve.questions import mechanical
from mechsolve.questions.typed_options import (
    Options,
)

if TYPE_CHECKING:
    from mechsolve.results.answer import Answer


@on_mechanism(
    Message("Mass, centre of mass, inertia matrix, principal axes and balance."),
    option(
        "--solid",
        metavar="S",
        help=Message("A solid, or a set such as 1+2; all those that have a mass unless given."),
    ),
    option(
        "--point",
        metavar="P",
        help=Message("Where the matrix is written; the centre of mass unless given."),
    ),
    option(
        "--axis",
        metavar=Message("VECTOR"),
        help=Message("Also give the moment about the axis that has this direction."),
    ),
    EXPLAIN,
)
def inertia(options: Options, **given: Any) -> Answer:
    return mechanical.inertia(options, **given)


COMMANDS = [inertia]
