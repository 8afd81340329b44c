"""What a report is about, and the choices made for the user who makes none."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from mechsolve.algebra.calculus import undotted
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Words
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.pictures.diagram.still_figure import StillDiagram
from mechsolve.problem.ranges import Range
from mechsolve.problem.request import Request
from mechsolve.report.blocks import ReportBlock
from mechsolve.report.setting import Typesetter
from mechsolve.report.wording import paragraph
from mechsolve.results.answer import Item, Step

if TYPE_CHECKING:
    from mechsolve.analysis.simulation.simulate import Simulation


class ReportSubject:
    """A request, the points and curves to report on, and the steps shown so far."""

    def __init__(
        self,
        request: Request,
        points: Sequence[str] = (),
        varied: Range | None = None,
        columns: Sequence[Tree] = (),
        simulation: Simulation | None = None,
    ) -> None:
        self.simulation = simulation
        self.request, self.varied, self.columns = request, varied, columns
        self.at = request.state  # read now: a bad `--at` is an error, not a missing section
        self.problem = problem = request.problem
        self.model = model = problem.model
        self.points = points or problem.last_moving_point
        # Without `--at`, which would make a missing number the end of the formula too.
        self.literal = Request(problem, basis=request.basis, explain=True)
        self.shown_steps: set[Step] = set()
        self.declared = {*model.parameters.written, *model.variables, *model.actuators}
        self.typeset = Typesetter(self.declared)
        self.headlines: list[tuple[Words, list[Item]]] = []  # for the opening, each under a title
        self.is_held = True  # until the efforts find that no actuator holds the loads
        self.free_bodies: list[tuple[str, ...]] = []  # those that have a figure

    @cached_property
    def diagram(self) -> StillDiagram:
        """Laid out once, for the kinematic diagram and for the free bodies."""
        return StillDiagram(self.problem, self.at)

    @cached_property
    def state(self) -> dict[str, float]:
        """The inputs and those of their rates that are known; nothing if there is no pose."""
        try:
            solver = self.problem.solver
        except (InputError, NoAnswerError) as error:
            # Each part that needs a pose says why it has none.
            logging.getLogger(__name__).debug("the report has no state: %s", error)
            return {}
        known = solver.start | self.at
        return {
            name: value
            for name, value in known.items()
            if undotted(name)[0] in solver.inputs and (value or not undotted(name)[1])
        }

    @property
    def has_speed(self) -> bool:
        """Whether the state sets the mechanism moving, by a rate or by the time."""
        return any(name == "t" or undotted(name)[1] for name in self.state)

    @property
    def is_loaded(self) -> bool:
        return bool(self.model.loads or self.model.masses)


# A part of a report gives blocks, or smaller parts that may fail one by one.
Part = Callable[[ReportSubject], Iterable["ReportBlock | Part"]]


def saying(words: Words, role: str = "plain") -> Part:
    """A part that is one sentence."""
    return lambda _: [paragraph(words, role)]
