"""The command that writes equations without solving them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from mechsolve.cli.options import EXPLAIN, on_mechanism
from mechsolve.cli.simulation_options import EFFORT
from mechsolve.cli.translation import option
from mechsolve.messages.catalogue import Message
from mechsolve.questions import unsolved
from mechsolve.questions.typed_options import (
    Options,
)

if TYPE_CHECKING:
    from mechsolve.results.answer import Answer


@on_mechanism(
    Message("The equations before they are solved."),
    option(
        "--kind",
        type=click.Choice(list(unsolved.KINDS)),
        required=True,
        help=Message("Which equations to write."),
    ),
    option(
        "--isolate",
        metavar="1+2",
        multiple=True,
        help=Message("The solids to isolate together. Repeat it for several sets."),
    ),
    option("--point", metavar="P", help=Message("Where the torsors are written.")),
    option("--static", is_flag=True, help=Message("At rest: leave the inertia out.")),
    option("--linear", is_flag=True, help=Message("The small motions about an equilibrium.")),
    EFFORT,
    EXPLAIN,
)
def equations(options: Options, **given: Any) -> Answer:
    return unsolved.equations(options, **given)


COMMANDS = [equations]
