"""A mechanism, and the questions that Python can ask of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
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
    formulas_of,
    listing,
    name_of,
    one_text,
    ranges_of,
    row_count,
    set_of,
    state_of,
    text_of,
    texts_of,
)
from mechsolve.api.literal_formula import Formula
from mechsolve.api.request_reader import RequestReader
from mechsolve.language.plain_text import plain
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, MechsolveError, NoAnswerError, placed
from mechsolve.messages.notes import listening, note
from mechsolve.problem.problem import Problem
from mechsolve.questions import depiction, mechanical, searches, unsolved
from mechsolve.questions.typed_options import give_efforts, varied_names
from mechsolve.results.answer import Result

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class Mechanism:
    """What `load` gives. Values are numbers in SI, or text with a unit such as `"30 deg"`."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._reader = RequestReader(problem)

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

    def formula(self, text: str, *, basis: str | None = None) -> Formula:
        """A formula in the joints' variables, as `mechsolve eval` gives it."""
        from mechsolve.problem.literal_results import literal_result

        tree = self._reader.tree(self._problem, text)
        return _formula(literal_result(self._reader.request({}, basis), tree))

    def law(self, text: str, *, basis: str | None = None) -> Formula:
        """A formula in the inputs, as `mechsolve law` gives it."""
        from mechsolve.analysis.motion.laws import laws

        tree = self._reader.tree(self._problem, text)
        return _formula(laws(self._reader.request({}, basis), [tree]).results[0])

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

        at = state_of(at, arrays=True)
        problem = self._reader.driven_by(*at)
        request = self._reader.request(at, basis, problem)
        trees = [self._reader.tree(problem, each) for each in formulas_of(text)]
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

        at, steps = state_of(at), row_count(steps)
        texts = [] if columns is None else formulas_of(columns, "--column")
        problem = self._reader.driven_by(one_text(name, "--vary"), *at)
        varied = read_range(problem, name, start, stop)
        request = self._reader.request(at, basis, freed(problem, [varied]))
        problem, state = request.problem, request.state
        trees = [self._reader.tree(problem, text) for text in texts] or usual_columns(
            problem, [varied.name], state
        )
        axes = [SweepAxis(varied, steps)]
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

        at, options = state_of(at), self._reader.options()
        options.problem = self._reader.driven_by(*at)
        give_efforts(options, assignments(efforts, "--effort"))
        problem = options.problem
        request = self._reader.request(at, basis, problem)
        texts = [] if columns is None else formulas_of(columns, "--column")
        stop = None if stop is None else one_text(stop, "--stop")
        bound = None if tolerance is None else text_of(tolerance, "--tolerance")
        run = read_run(problem, text_of(until, "--until"), row_count(steps), stop, bound)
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
        return typed.Structure(mechanical.info(self._reader.options(at, basis), pair, explain))

    def statics(
        self,
        *,
        at: Values | None = None,
        basis: str | None = None,
        explain: bool = False,
        numeric: bool = False,
    ) -> typed.Efforts:
        """The actuators' efforts and the joints' actions, without inertia."""
        options = self._reader.options(at, basis, numeric=numeric)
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
        options = self._reader.options(at, basis, numeric=numeric)
        variable = name_of(equivalent_inertia, "--equivalent-inertia")
        return typed.Efforts(mechanical.dynamics(options, explain, variable, method))

    def free(
        self,
        text: str | Sequence[str],
        *,
        efforts: Values | None = None,
        at: Values | None = None,
        basis: str | None = None,
        numeric: bool = False,
    ) -> typed.Findings:
        """Formulas in the motion that the loads cause, as `mechsolve eval --free` gives them."""
        options = self._reader.options(at, basis, numeric=numeric)
        applied = assignments(efforts, "--effort")
        return typed.Findings(
            mechanical.evaluation(options, formulas_of(text), True, applied, False)
        )

    def inertia(
        self,
        solid: int | Texts | None = None,
        *,
        point: str | None = None,
        axis: str | None = None,
        at: Values | None = None,
        basis: str | None = None,
        explain: bool = False,
    ) -> typed.MassProperties:
        """The mass, centre of mass and inertia matrix of a solid, or of a set such as `"1+2"`."""
        options = self._reader.options(at, basis)
        names = set_of(solid, "--solid"), name_of(point, "--point"), name_of(axis, "--axis")
        return typed.MassProperties(mechanical.inertia(options, *names, explain))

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
        options, point = self._reader.options(at, basis), name_of(point, "--point")
        return typed.Equations(
            unsolved.equations(options, kind, sets, point, static, linear, applied, explain)
        )

    def verify(
        self, equation: str, *, static: bool = False, basis: str | None = None
    ) -> typed.Verdict:
        """Whether an equation holds, and if not, where it goes wrong."""
        options = self._reader.options(None, basis)
        return typed.Verdict(searches.verify(options, one_text(equation), static))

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
        options = self._reader.options(at, basis, varied_names(ranges, ()))
        return typed.Extrema(searches.extrema(options, one_text(formula), ranges))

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
        unknowns, relations = formulas_of(for_, "--for"), formulas_of(where, "--where")
        if not unknowns or not relations:
            raise InputError(Message("give at least one unknown and one relation"))
        ranges, bounds = ranges_of(vary, "--vary", named=True), ranges_of(between, "--between")
        added = assignments(let, "--let") if isinstance(let, Mapping) else texts_of(let, "--let")
        options = self._reader.options(at, basis, varied_names(ranges, unknowns))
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
        options = self._reader.options(at, basis, numeric=numeric)
        point, solid = one_text(point, "--point"), name_of(solid, "--solid")
        return typed.InverseModel(searches.inverse(options, point, place, turn, solid))

    def draw(
        self,
        kind: str = "scheme",
        *,
        at: Values | None = None,
        velocity: Texts = (),
        centre: int | Texts = (),
        view: Literal["auto", "x", "y", "z", "3d", "side"] = "auto",
        isolate: int | Texts | None = None,
        bare: bool = False,
    ) -> Illustration:
        """The kinematic diagram, or another `kind` of figure."""
        check_choice(kind, depiction.KINDS, "--kind")
        check_choice(view, depiction.VIEWS, "--view")
        points, solids = texts_of(velocity, "--velocity"), texts_of(centre, "--centre")
        options, isolated = self._reader.options(at), set_of(isolate, "--isolate")
        return Illustration(depiction.draw(options, kind, points, solids, view, isolated, bare))


def _formula(result: Result) -> Formula:
    if result.formula is None:
        raise NoAnswerError(placed(plain(result.name), result.remark))
    return Formula(result)
