"""Put values of the unknowns back in the relations, as the numeric solver computes them."""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mechsolve.analysis.design.nested_equation import NestedEquation
from mechsolve.analysis.design.question import Question, range_calls
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis
from mechsolve.language.tree import Tree
from mechsolve.messages.notes import listening
from mechsolve.numeric.solver.row_evaluator import UnbalancedLoadError
from mechsolve.numeric.state import Array
from mechsolve.problem.driving import given_name
from mechsolve.problem.ranges import Range
from mechsolve.tolerances import CLOSED, RANK, REGULAR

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
        return np.asarray(np.isfinite(self.values).all(axis=0))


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
            change = np.nan_to_num(np.abs(self.table(trees, {**rows, **nudged})[0] - values))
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
        slack = RANK * np.abs(values) + CLOSED * terms
        return Gaps(values[::2] - values[1::2], slack[::2] + slack[1::2], np.array(signs))

    def _over_range(self, index: int, rows: Mapping[str, Array]) -> Array:
        question = self._question
        assert question.varied
        with listening(lambda _: None), np.errstate(all="ignore"):
            if index not in self._nested:
                self._nested[index] = NestedEquation(
                    self._request,
                    question.sides[index],
                    self._ranges,
                    question.varied,
                    question.typed_range,
                )
            designs = zip(*(each.tolist() for each in rows.values()), strict=True)
            sides = [self._nested[index].sides(dict(zip(rows, d, strict=True))) for d in designs]
        return np.array(sides).T
