"""The options that describe a simulation, for the commands that take one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from mechsolve.cli.translation import Decorator, option
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text
from mechsolve.questions.typed_options import (
    Options,
    give_efforts,
)

if TYPE_CHECKING:
    from mechsolve.analysis.simulation.simulate import Simulation

EFFORT = option(
    "--effort",
    "efforts",
    metavar=Message("NAME=FORMULA"),
    multiple=True,
    help=Message("What an actuator applies in a free motion."),
)


def run_options(required: bool) -> list[Decorator]:
    """`--until`, `--effort`, `--stop` and `--tolerance`."""
    return [
        option(
            "--until",
            metavar="T",
            required=required,
            help=Message("Release the mechanism, and follow it until this time."),
        ),
        EFFORT,
        option("--stop", metavar=Message("EQUATION"), help=Message("End as soon as this holds.")),
        option(
            "--tolerance",
            metavar=Message("NUMBER"),
            help=Message("The relative error allowed on a step (1e-9)."),
        ),
    ]


def planned_simulation(
    options: Options,
    until: str,
    efforts: Sequence[str],
    stop: str | None,
    tolerance: str | None,
    steps: int,
    columns: Sequence[str] = (),
) -> Simulation:
    """The simulation that these options ask for, not yet run."""
    from mechsolve.analysis.simulation.simulate import Simulation, read_run

    give_efforts(options, efforts)
    request = options.request()
    problem = request.problem
    run = read_run(
        problem,
        Text(until, "--until"),
        steps,
        stop and Text(stop, "--stop"),
        None if tolerance is None else Text(tolerance, "--tolerance"),
    )
    trees = [problem.scope.formula(Text(column, "--column")) for column in columns]
    return Simulation(problem, run, trees, request.state, request.basis)


def asked_simulation(
    options: Options,
    until: str | None,
    efforts: Sequence[str],
    stop: str | None,
    tolerance: str | None,
    steps: int,
    columns: Sequence[str],
) -> Simulation | None:
    """For a command that only simulates if it is given `--until`."""
    if until is not None and options.varied:
        raise InputError(
            Message("a simulation runs in time, so nothing else can be varied"), "--vary"
        )
    if until is not None:
        return planned_simulation(options, until, efforts, stop, tolerance, steps, columns)
    for flag, value in (("--effort", efforts), ("--stop", stop), ("--tolerance", tolerance)):
        if value:
            raise InputError(
                Message("`{flag}` describes a simulation: give `--until` too", flag=flag)
            )
    return None
