"""A mechanism, and the questions that Python can ask of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal

from mechsolve.api import typed_results as typed
from mechsolve.api.array_table import Table
from mechsolve.api.illustration import Illustration
from mechsolve.api.keywords import (
    Range,
    Texts,
    Value,
    Values,
    assignments,
    check_choice,
    listing,
    ranges_of,
    texts_of,
)
from mechsolve.api.literal_formula import Formula
from mechsolve.language.plain_text import plain
from mechsolve.language.spelling import canonical_name
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import (
    InputError,
    MechsolveError,
    NoAnswerError,
    Text,
    placed,
)
from mechsolve.messages.notes import listening, note
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.questions import depiction, mechanical, searches, unsolved
from mechsolve.questions.typed_options import Options, give_efforts, named, varied_names
from mechsolve.results.answer import Result

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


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

    def _repr_svg_(self) -> str | None:
        """The diagram, for a notebook, which shows the name alone if there is none."""
        try:
            with listening(lambda _: None):
                return self.draw()._repr_svg_()
        except MechsolveError as error:
            note(error.message)
            return None

    def _options(
        self,
        at: Values | None = None,
        basis: str | None = None,
        varied: Sequence[Text] = (),
        numeric: bool = False,
    ) -> Options:
        """The options that the command line would have read, on the problem already loaded."""
        problem, basis = self._problem, _name(basis)
        inputs, constraints, _ = problem.options
        given = assignments(at, "--at")
        options = Options(problem.file.source, None, (), given, inputs, constraints, basis, "text")
        options.varied, options.numeric = varied, numeric
        if basis:  # which the reactions are named along
            problem = Problem(problem.file, problem.options._replace(basis=named(basis, "--basis")))
        options.unchecked = problem
        return options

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
        table = Table(sweep, [name, *(texts or map(plain, trees))], sweep.whole())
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

        options = self._options()
        options.problem = self._driven_by(*(at or ()))
        give_efforts(options, assignments(efforts, "--effort"))
        problem = options.problem
        request = self._request(at, basis, problem)
        texts = [columns] if isinstance(columns, str) else list(columns or ())
        run = read_run(problem, until, steps, stop, tolerance)
        trees = list(map(problem.scope.formula, texts))
        simulation = Simulation(problem, run, trees, request.state, request.basis)
        texts = texts or list(map(plain, simulation.trees))
        return Table(simulation, ["t", *texts], simulation.whole(spread=False))

    def info(
        self,
        *,
        between: tuple[str | int, str | int] | None = None,
        at: Values | None = None,
        basis: str | None = None,
        explain: bool = False,
    ) -> typed.Structure:
        """Joints, mobility and hyperstatism; the equivalent joint `between` two solids."""
        pair = None
        if between is not None:
            solids = texts_of(between, "--between")
            if len(solids) != 2:
                raise InputError(Message("give two solids, as in `(0, 3)`"), "--between")
            pair = solids[0], solids[1]
        return typed.Structure(mechanical.info(self._options(at, basis), pair, explain))

    def statics(
        self,
        *,
        at: Values | None = None,
        basis: str | None = None,
        explain: bool = False,
        numeric: bool = False,
    ) -> typed.Efforts:
        """The actuators' efforts and the joints' actions, without inertia."""
        options = self._options(at, basis, numeric=numeric)
        return typed.Efforts(mechanical.statics(options, explain))

    def dynamics(
        self,
        *,
        at: Values | None = None,
        equivalent_inertia: str | None = None,
        method: Literal["isolation", "energy"] | None = None,
        basis: str | None = None,
        explain: bool = False,
        numeric: bool = False,
    ) -> typed.Efforts:
        """The same in motion; or only the inertia seen from the variable `equivalent_inertia`."""
        if method is not None:
            check_choice(method, mechanical.DYNAMICS_METHODS, "--method")
        options = self._options(at, basis, numeric=numeric)
        return typed.Efforts(mechanical.dynamics(options, explain, equivalent_inertia, method))

    def inertia(
        self,
        solid: str | int | None = None,
        *,
        point: str | None = None,
        axis: str | None = None,
        at: Values | None = None,
        basis: str | None = None,
        explain: bool = False,
    ) -> typed.MassProperties:
        """The mass, centre of mass and inertia matrix of a solid, or of a set such as `"1+2"`."""
        options = self._options(at, basis)
        return typed.MassProperties(mechanical.inertia(options, _name(solid), point, axis, explain))

    def equations(
        self,
        kind: Literal["closure", "kinematic", "equilibrium", "energy", "motion"],
        *,
        isolate: int | Texts = (),
        point: str | None = None,
        static: bool = False,
        linear: bool = False,
        efforts: Values | None = None,
        at: Values | None = None,
        basis: str | None = None,
        explain: bool = False,
    ) -> typed.Equations:
        """The equations of one kind, before they are solved."""
        check_choice(kind, unsolved.KINDS, "--kind")
        sets, applied = texts_of(isolate, "--isolate"), assignments(efforts, "--effort")
        options = self._options(at, basis)
        return typed.Equations(
            unsolved.equations(options, kind, sets, point, static, linear, applied, explain)
        )

    def verify(
        self, equation: str, *, static: bool = False, basis: str | None = None
    ) -> typed.Verdict:
        """Whether an equation holds, and if not, where it goes wrong."""
        return typed.Verdict(searches.verify(self._options(None, basis), equation, static))

    def extrema(
        self,
        formula: str,
        *,
        vary: Mapping[str, Range] | None = None,
        at: Values | None = None,
        basis: str | None = None,
    ) -> typed.Extrema:
        """The minima and maxima of a formula over one range, such as `{"alpha": (0, "90 deg")}`."""
        ranges = ranges_of(vary, "--vary", named=True)
        options = self._options(at, basis, varied_names(ranges, ()))
        return typed.Extrema(searches.extrema(options, formula, ranges))

    def solve(
        self,
        for_: Texts,
        where: Texts,
        *,
        between: Range | Mapping[str, Range] | None = None,
        let: Texts | Values = (),
        vary: Mapping[str, Range] | None = None,
        at: Values | None = None,
        basis: str | None = None,
        explain: bool = False,
    ) -> typed.Solutions:
        """The values of the unknowns `for_` that meet the equations or inequalities `where`."""
        unknowns, relations = texts_of(for_, "--for"), texts_of(where, "--where")
        if not unknowns or not relations:
            raise InputError(Message("give at least one unknown and one relation"))
        ranges, bounds = ranges_of(vary, "--vary", named=True), ranges_of(between, "--between")
        added = assignments(let, "--let") if isinstance(let, Mapping) else texts_of(let, "--let")
        options = self._options(at, basis, varied_names(ranges, unknowns))
        return typed.Solutions(
            searches.solve(options, unknowns, relations, bounds, added, ranges, explain)
        )

    def inverse(
        self,
        point: str,
        target: str | Iterable[Value] | None = None,
        *,
        orientation: Value | Iterable[Value] | Iterable[Iterable[Value]] | None = None,
        solid: str | int | None = None,
        at: Values | None = None,
        basis: str | None = None,
        numeric: bool = False,
    ) -> typed.InverseModel:
        """The variables that bring a point to `target`, and turn its solid to `orientation`."""
        place, turn = (None if each is None else listing(each) for each in (target, orientation))
        options = self._options(at, basis, numeric=numeric)
        return typed.InverseModel(searches.inverse(options, point, place, turn, _name(solid)))

    def draw(
        self,
        kind: str = "scheme",
        *,
        at: Values | None = None,
        velocity: Texts = (),
        centre: int | Texts = (),
        view: Literal["auto", "x", "y", "z", "3d", "side"] = "auto",
        isolate: str | int | None = None,
        bare: bool = False,
    ) -> Illustration:
        """The kinematic diagram, or another `kind` of figure."""
        check_choice(kind, depiction.KINDS, "--kind")
        check_choice(view, depiction.VIEWS, "--view")
        points, solids = texts_of(velocity, "--velocity"), texts_of(centre, "--centre")
        figure = depiction.draw(self._options(at), kind, points, solids, view, _name(isolate), bare)
        return Illustration(figure)


def _name(given: str | int | None) -> str | None:
    """Solids and bases are often named by a number."""
    return None if given is None else str(given)


def _parsed(problem: Problem, text: str) -> tuple[Tree, list[Words]]:
    notes: list[Words] = []
    with listening(notes.append):
        return problem.scope.formula(text), notes


def _formula(result: Result) -> Formula:
    if result.formula is None:
        raise NoAnswerError(placed(plain(result.name), result.remark))
    return Formula(result)
