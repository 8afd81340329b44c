"""Put values of the unknowns back in the relations, as the numeric solver computes them."""

from __future__ import annotations

import logging
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mechsolve.analysis.design.nested_equation import NestedEquation
from mechsolve.analysis.design.question import Question, range_calls
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis
from mechsolve.dimensions import ANGLE
from mechsolve.language.tree import Tree
from mechsolve.messages.notes import listening
from mechsolve.numeric.solver.row_evaluator import UnbalancedLoadError
from mechsolve.numeric.state import Array
from mechsolve.problem.driving import given_name
from mechsolve.problem.ranges import Range
from mechsolve.tolerances import CLOSED, HALF_DIGITS, RANK, REGULAR

_log = logging.getLogger(__name__)

_PLACES = (0.0, 0.137, 0.391, 0.583, 0.859)  # of a range over which equations have to hold


class Gaps(NamedTuple):
    """`left - right` for each scalar relation and each row, NaN where it has no value."""

    values: Array
    slack: Array  # what rounding may leave of a zero
    signs: Array  # of the relations

    def met(self) -> Array:
        """The rows that meet every relation."""
        signs = self.signs[:, None]
        above = np.where(signs == ">", self.values > self.slack, self.values >= -self.slack)
        return np.asarray((above & ((signs != "=") | (self.values <= self.slack))).all(axis=0))

    def known(self) -> Array:
        """The rows where every relation has a value."""
        return np.asarray(~np.isnan(self.values).any(axis=0))


class Substitution:
    """The relations of a question, for any values of its unknowns and of the names `moved`."""

    def __init__(self, question: Question, moved: Sequence[str] = ()) -> None:
        self._question, request = question, question.request
        state = question.state
        self._ranges = [*question.sought, *(Range(n, *[state.get(n, 0.0)] * 2) for n in moved)]
        at = {n: v for n, v in request.at.items() if given_name(request.problem, n) not in moved}
        self._request = replace(request, at=at)
        self._sweeps: dict[tuple[Tree, ...], Sweep] = {}
        self._nested: dict[int, NestedEquation] = {}

    def table(self, trees: Sequence[Tree], rows: Mapping[str, Array]) -> tuple[Array, Array]:
        """The values of some scalars on these rows, and the size of their terms."""
        request, varied = self._request, self._question.varied
        count = len(next(iter(rows.values())))
        if (key := tuple(trees)) not in self._sweeps:
            axes = [SweepAxis(each, 1) for each in (*self._ranges, *filter(None, [varied]))]
            with listening(lambda _: None):
                sweep = Sweep(request.problem, axes, trees, request.state, None, request.formulas)
            self._sweeps[key] = sweep
        sweep = self._sweeps[key]
        given = {name: np.full(count, value) for name, value in sweep.middle.items()} | dict(rows)
        try:
            with np.errstate(all="ignore"):
                poses = sweep.source.poses(given, count)
                values = sweep.evaluator.finish(poses, count).values
                if any(np.isinf(each).any() for each in poses.state.efforts.values()):
                    # What jams holds any effort: its limit is infinite, which can be compared.
                    raw = sweep.evaluator.program.table(poses.state, count)
                    values = np.where(np.isinf(raw) & poses.reached, raw, values)
                return values, sweep.evaluator.sizes(poses.state, count)
        except UnbalancedLoadError:
            _log.debug("the loads are not held for some of these values")
            return np.full((len(trees), count), np.nan), np.zeros((len(trees), count))

    def _with_scale(self, trees: Sequence[Tree], rows: Mapping[str, Array]) -> tuple[Array, Array]:
        """As `table`. Efforts that cancel are also sized by how they change with the unknowns."""
        values, terms = self.table(trees, rows)
        if self._sweeps[tuple(trees)].evaluator.equilibrium:
            names = enumerate(self._question.unknowns, start=1)
            nudged = {name: rows[name] * (1 + REGULAR * index) for index, name in names}
            with np.errstate(invalid="ignore"):
                change = np.abs(self.table(trees, {**rows, **nudged})[0] - values)
            change = np.nan_to_num(change, posinf=0.0)
            terms = terms + (change + REGULAR * change.max(axis=0)) / REGULAR
        return values, terms

    def gaps(self, rows: Mapping[str, Array]) -> Gaps:
        """Equations that have to hold over a range are taken at several places of it."""
        question, varied = self._question, self._question.varied
        plain = [
            each for each in question.scalar_relations if not range_calls([each.left, each.right])
        ]
        trees = [side for each in plain for side in (each.left, each.right)]
        places: list[dict[str, Array]] = [{}] if plain else []
        if varied and plain:
            count = len(next(iter(rows.values())))
            spots = (varied.low + (varied.high - varied.low) * share for share in _PLACES)
            places = [{varied.name: np.full(count, spot)} for spot in spots]
        parts = [self._with_scale(trees, {**rows, **place}) for place in places]
        signs = [each.sign for _ in places for each in plain]
        for index, each in enumerate(question.scalar_relations):
            if each not in plain:
                parts.append((sides := self._over_range(index, rows), np.zeros_like(sides)))
                signs.append(each.sign)
        values, terms = (np.concatenate(tables) for tables in zip(*parts, strict=True))
        slack = np.where(np.isinf(values), 0.0, RANK * np.abs(values) + CLOSED * terms)
        with np.errstate(invalid="ignore"):
            return Gaps(values[::2] - values[1::2], slack[::2] + slack[1::2], np.array(signs))

    def repeats(self, sought: Range) -> bool:
        """Whether this range of the one unknown is a turn, after which the relations repeat."""
        name, low, high = sought
        if self._question.dimension(name) != ANGLE or abs(high - low - math.tau) > HALF_DIGITS:
            return False
        gaps = self.gaps({name: np.array([low, high, low + 0.3, high + 0.3])})
        return bool(
            (np.abs(gaps.values[:, ::2] - gaps.values[:, 1::2]) <= gaps.slack[:, ::2]).all()
        )

    def plain_turn(self, sought: Range) -> Range:
        """For a turn that `repeats`, the one from 0 or from −π: a root is then 51°, not 411°."""
        name, start, _ = sought
        low = -math.pi if -math.pi <= start < 0 else math.tau * math.floor(start / math.tau)
        turn = Range(name, low, low + math.tau)
        if low == start or not self.repeats(sought):
            return sought
        # A law in phases, or a stop, may make the turn before the start another matter.
        before = np.linspace(low, start, 9)[1:] - 0.03 * (start - low)
        first, second = (self.gaps({name: before + shift}) for shift in (0.0, math.tau))
        same = np.isclose(first.values, second.values, 0.0, first.slack, equal_nan=True)
        return turn if same.all() else sought

    def nested(self, index: int) -> NestedEquation:
        """The scalar relation of that index, which holds a `max(…)` or a `min(…)`."""
        question = self._question
        assert question.varied
        if index not in self._nested:
            with listening(lambda _: None):
                self._nested[index] = NestedEquation(
                    self._request,
                    question.sides[index],
                    self._ranges,
                    question.varied,
                    question.typed_range,
                )
        return self._nested[index]

    def _over_range(self, index: int, rows: Mapping[str, Array]) -> Array:
        with listening(lambda _: None), np.errstate(all="ignore"):
            designs = zip(*(each.tolist() for each in rows.values()), strict=True)
            sides = [self.nested(index).sides(dict(zip(rows, d, strict=True))) for d in designs]
        return np.array(sides).T
