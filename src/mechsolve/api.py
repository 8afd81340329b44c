"""The Python interface."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from mechsolve.language.plain_text import plain
from mechsolve.language.spelling import canonical_name
from mechsolve.language.tree import Name, Tree
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import InputError, NoAnswerError, Text, placed, suggestion
from mechsolve.messages.notes import listening, note
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.results.answer import Answer, Result, Step
from mechsolve.results.stream import STATUS, Chunk, Column

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Formula:
    """A literal result. It prints as the command line does, and renders in a notebook."""

    def __init__(self, result: Result) -> None:
        assert result.formula is not None
        self._result, self._tree = result, result.formula

    @property
    def plain(self) -> str:
        """In the formula language, ready to paste back."""
        return plain(self._tree)

    @property
    def latex(self) -> str:
        from mechsolve.output.formulas.latex import latex

        return latex(self._tree)

    @property
    def where(self) -> dict[str, Formula]:
        """The intermediate variables of a law, each in the inputs and the earlier ones."""
        return {name: Formula(Result(Name(name), tree)) for name, tree in self._result.where}

    @property
    def valid_when(self) -> list[str]:
        """The conditions under which it holds, in the formula language."""
        return list(map(plain, self._result.valid_when))

    @property
    def remark(self) -> str:
        """What else qualifies it, such as "up to whole turns"; or nothing."""
        return Step(self._result.remark).spelled(plain)

    def to_sympy(self) -> Any:
        """Names and unit vectors become symbols."""
        from mechsolve.output.formulas.sympy_form import to_sympy

        return to_sympy(self._tree)

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def __repr__(self) -> str:
        from mechsolve.output.answer_formats import as_text

        return as_text(Answer([self._result]), unicode=True, width=99)

    def _repr_latex_(self) -> str:
        from mechsolve.output.answer_formats import as_latex

        # With its conditions, and each displayed formula between the dollars that notebooks read.
        text = as_latex(Answer([self._result]))
        return re.sub(r"(?ms)^\\\[ (.*?) \\\]$", r"$$\1$$", text)


class Table(Mapping[str, Any]):
    """The columns of a sweep, in SI, by the text that asked for them; then `status`."""

    def __init__(
        self, problem: Problem, texts: Sequence[str], columns: list[Column], chunk: Chunk
    ) -> None:
        self._problem, self._chunk = problem, chunk
        self._lines: dict[str, int | slice] = {}
        self._texts, line = [*texts, "status"], 0
        for text in texts:
            vector = columns[line].vector
            self._lines[text] = self._lines[vector or text] = (
                slice(line, line + 3) if vector else line
            )
            line += 3 if vector else 1
        self._lines |= {column.name: index for index, column in enumerate(columns)}

    def __getitem__(self, text: str) -> NDArray[Any]:
        """Of shape (rows,), or (rows, 3) for a vector; NaN where there is no number."""
        import numpy as np

        if text == "status":
            return np.array(STATUS)[self._chunk.status]
        try:
            key = text if text in self._lines else plain(self._problem.scope.formula(text))
        except InputError:
            key = text
        if key not in self._lines:
            raise KeyError(
                str(
                    Message(
                        "no column `{name}`{hint}", name=text, hint=suggestion(text, self._lines)
                    )
                )
            )
        return self._chunk.values[self._lines[key]].T

    def __iter__(self) -> Iterator[str]:
        return iter(self._texts)

    def __len__(self) -> int:
        return len(self._texts)

    def __repr__(self) -> str:
        return f"<Table of {len(self._chunk.status)} rows: {', '.join(self._texts)}>"


class Mechanism:
    """What `load` gives. Values are numbers in SI, or text with a unit such as `"30 deg"`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._driven: dict[tuple[str, ...], Problem] = {}
        self._parsed = lru_cache(maxsize=256)(_parsed)

    @property
    def name(self) -> str:
        return self._problem.model.name

    @property
    def inputs(self) -> list[str]:
        return list(self._problem.inputs)

    def __repr__(self) -> str:
        return f"<Mechanism {self.name!r}>"

    def _driven_by(self, *given: str) -> Problem:
        """The problem with the formulas among these names as its inputs."""
        from mechsolve.problem.driving import driven_by

        if given not in self._driven:
            self._driven[given] = driven_by(self._problem, given)
        return self._driven[given]

    def _read(self, problem: Problem, text: str) -> Tree:
        """A formula is parsed once, or a loop of short sweeps would do little else."""
        tree, notes = self._parsed(problem, text)
        for each in notes:
            note(each)
        return tree

    def _request(
        self, at: Mapping[str, Any] | None, basis: str | None, problem: Problem | None = None
    ) -> Request:
        problem = problem or self._problem
        known = (
            None
            if basis is None
            else problem.scope.basis(Text(canonical_name(str(basis)), "basis"))
        )
        return Request(problem, at or {}, known)

    def formula(self, text: str, *, basis: str | None = None) -> Formula:
        """A formula in the joints' variables, as `mechsolve eval` gives it."""
        from mechsolve.problem.literal_results import literal_result

        return _formula(
            literal_result(self._request(None, basis), self._problem.scope.formula(text))
        )

    def law(self, text: str, *, basis: str | None = None) -> Formula:
        """A formula in the inputs, as `mechsolve law` gives it."""
        from mechsolve.analysis.motion.laws import laws

        return _formula(
            laws(self._request(None, basis), [self._problem.scope.formula(text)]).results[0]
        )

    def value(
        self,
        text: str | Sequence[str],
        at: Mapping[str, ArrayLike] | None = None,
        *,
        basis: str | None = None,
    ) -> Any:
        """A float, or three components. Arrays in `at` give one row a state, NaN for no value.

        Several formulas give a list, and share the work of solving each pose.
        """
        from mechsolve.problem.values import values_on

        problem = self._driven_by(*(at or ()))
        request = self._request(at, basis, problem)
        trees = [self._read(problem, each) for each in ([text] if isinstance(text, str) else text)]
        found = values_on(problem, trees, request.state, request.basis) if trees else []
        return found[0] if isinstance(text, str) else found

    def sweep(
        self,
        name: str,
        start: float | str,
        stop: float | str,
        steps: int = 361,
        columns: Sequence[str] | None = None,
        at: Mapping[str, float | str] | None = None,
        *,
        basis: str | None = None,
    ) -> Table:
        """Vary an input, a formula of the pose, `t` or a parameter, both ends included."""
        from mechsolve.analysis.sweeps.contact_signs import contact_remarks
        from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis, usual_columns
        from mechsolve.problem.ranges import freed, read_range

        if steps < 1 or steps != int(steps):
            raise InputError(
                Message("`steps` is a number of rows, so it can't be {steps}", steps=steps)
            )
        problem = self._driven_by(name, *(at or ()))
        varied = read_range(problem, name, start, stop)
        request = self._request(at, basis, freed(problem, [varied]))
        problem, state = request.problem, request.state
        if not all(isinstance(value, float) for value in state.values()):
            raise InputError(Message("in a sweep, `at` takes single values; `value` takes arrays"))
        texts = [columns] if isinstance(columns, str) else list(columns or ())
        trees = [self._read(problem, text) for text in texts] or usual_columns(
            problem, [varied.name], state
        )
        axes = [SweepAxis(varied, int(steps))]
        sweep = Sweep(problem, axes, trees, state, request.basis, request.formulas)
        table = Table(problem, [name, *(texts or map(plain, trees))], sweep.columns, sweep.whole())
        for remark in (*sweep.remarks(), *contact_remarks(sweep)):
            note(remark)
        return table

    def simulate(
        self,
        until: float | str,
        steps: int = 361,
        columns: Sequence[str] | None = None,
        at: Mapping[str, float | str] | None = None,
        *,
        efforts: Mapping[str, float | str] | None = None,
        stop: str | None = None,
        tolerance: float | None = None,
        basis: str | None = None,
    ) -> Table:
        """The motion that the efforts cause. A run that fails warns, and keeps its rows."""
        from mechsolve.analysis.simulation.simulate import Simulation, read_run
        from mechsolve.model.build.study import with_effort

        problem = self._driven_by(*(at or ()))
        for name, effort in (efforts or {}).items():
            model = with_effort(problem.model, Text(name), Text(_typed(effort), "efforts"))
            problem = problem.varied(efforts=model.efforts)
        request = self._request(at, basis, problem)
        texts = [columns] if isinstance(columns, str) else list(columns or ())
        run = read_run(problem, until, steps, stop, tolerance)
        trees = list(map(problem.scope.formula, texts))
        simulation = Simulation(problem, run, trees, request.state, request.basis)
        texts = texts or list(map(plain, simulation.trees))
        return Table(problem, ["t", *texts], simulation.columns, simulation.whole(spread=False))


def _parsed(problem: Problem, text: str) -> tuple[Tree, list[Words]]:
    notes: list[Words] = []
    with listening(notes.append):
        return problem.scope.formula(text), notes


def _typed(value: float | str) -> str:
    return value if isinstance(value, str) else repr(float(value))


def _formula(result: Result) -> Formula:
    if result.formula is None:
        raise NoAnswerError(placed(plain(result.name), result.remark))
    return Formula(result)


def load(
    source: str | os.PathLike[str],
    study: str | None = None,
    *,
    parameters: Mapping[str, float | str] | None = None,
    inputs: Sequence[str] = (),
    constraints: Sequence[str] = (),
) -> Mechanism:
    """Read a file, or the bundled mechanism of that name.

    The keywords do what `--set`, `--input` and `--constraint` do.
    """
    changes = {name: _typed(value) for name, value in (parameters or {}).items()}
    lists = ([each] if isinstance(each, str) else each for each in (inputs, constraints))
    return Mechanism(Problem.read(source, study, changes, *lists).checked())
