"""The inverse geometric model: the variables that bring a point to a given place."""

from __future__ import annotations

import logging
import re
from collections.abc import Mapping

import numpy as np

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.trig import tidy
from mechsolve.analysis.motion.laws import assemblies, stated_result
from mechsolve.dimensions import LENGTH
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError, Text, place_of
from mechsolve.messages.notes import listening, note
from mechsolve.numeric.kinematics.assembly import independent
from mechsolve.numeric.kinematics.assembly_search import AssemblySearch, OpenLoopError
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.kinematics.start_pose import variables_at
from mechsolve.problem.given_states import number
from mechsolve.problem.literal_results import WORK, exact
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.values import shown, values_at
from mechsolve.results.answer import Answer, Cell, Grid, Heading, Item, Step
from mechsolve.tolerances import NEGLIGIBLE, REGULAR

_log = logging.getLogger(__name__)


class _PointJacobian:
    """The inputs, sorted by their columns in the Jacobian of a point's position.

    `placing` have independent columns, `redundant` dependent ones, and `ignored` zero ones. `pose`
    is the sample where the first are best conditioned, and `place` is the point there.
    """

    def __init__(self, problem: Problem, point: str, held: Mapping[str, float]) -> None:
        self.problem, self.chord = problem, problem.scope.chord(problem.model.origin, point)
        solver, samples = problem.generic_solver, problem.samples
        inputs = [name for name in solver.inputs if name not in held and name != "t"]
        position = solver.nodes([self.chord])
        speeds = solver.evaluator([solver.quantities.rate(node) for node in position])
        rest = {f"{name}_dot": 0.0 for name in solver.inputs}
        drift = samples.run(speeds, rest)[0]
        columns = [
            samples.run(speeds, rest | {f"{n}_dot": solver.pace(n)})[0] - drift for n in inputs
        ]
        jacobians = (
            np.reshape(columns, (len(inputs), 3, samples.count)).transpose(2, 0, 1)
            / solver.system.length
        )
        own = np.nan_to_num(jacobians[samples.own])
        self.placing = [inputs[index] for index in max(map(independent, own), key=len)]
        if not self.placing:
            raise NoAnswerError(Message("no input moves the point {point}", point=point))
        moves = np.abs(own).max(axis=(0, 2)) > NEGLIGIBLE
        self.redundant = [
            n for n, moving in zip(inputs, moves, strict=True) if moving and n not in self.placing
        ]
        self.ignored = [n for n, moving in zip(inputs, moves, strict=True) if not moving]
        rows = own[:, [inputs.index(name) for name in self.placing]]
        row = int(np.linalg.svd(rows, compute_uv=False)[:, -1].argmax())
        self.pose = {name: float(samples.named(name)[row]) for name in problem.model.named}
        self.place = samples.of_nodes(position)[:, row].tolist()

    def constrained(
        self,
        coordinates: list[str],
        values: Mapping[str, str],
        inputs: list[str],
        pose: Mapping[str, float],
    ) -> Problem:
        """The mechanism with the point held at these coordinates."""
        problem = self.problem
        axes = [plain(problem.scope.unit_vector(problem.model.ground, index)) for index in range(3)]
        target = " + ".join(
            f"({value})*{axis}" for value, axis in zip(coordinates, axes, strict=True)
        )
        changes = {
            "parameters": problem.file.parameters | {Text(n): Text(v) for n, v in values.items()},
            "constraints": [
                *(each.text for each in problem.model.constraints),
                Text(f"{plain(self.chord)} = {target}"),
            ],
            "inputs": list(map(Text, inputs)),
            "start": {Text(name): Text(f"{value!r}*1") for name, value in pose.items()},
        }
        constrained = Problem(problem.file.model_copy(update=changes))
        constrained.model.parameters.signed.update(values)
        return constrained


def inverse(request: Request, point: str, target: str | None) -> Answer:
    """The inverse model of a point, and its solutions for a target. Inputs in `--at` are held."""
    problem = request.problem
    if problem.model.motion:
        problem = problem.refiled(motion={}, inputs=None)
    point = problem.scope.point(point)
    held = Request(problem, request.at).state
    jacobian = _PointJacobian(problem, point, held)
    answer = Answer(data={"freedoms": len(jacobian.redundant)})
    if jacobian.ignored:
        names = ", ".join(jacobian.ignored)
        note(Message("no effect on {point}: {names}", point=point, names=names))
    if jacobian.redundant:
        count, names = len(jacobian.redundant), ", ".join(jacobian.redundant)
        note(
            Message(
                "the place of {point} leaves {count} freedom(s): {names} can be chosen, with "
                "`--at` or `--constraint`",
                point=point,
                count=count,
                names=names,
            )
        )
    solutions = _solutions(jacobian, _target(problem, target), held) if target else None
    try:
        with budget(4 * WORK), listening(lambda text: _log.debug("on the literal model: %s", text)):
            answer.items += _literal(request, jacobian, point)
    except (TooLargeError, NoAnswerError) as error:
        _log.debug("no literal inverse model for %s: %r", point, error)
    if solutions is not None:
        answer.data["solutions"] = solutions
        dimensions = problem.scope.variables
        rows: list[list[Cell]] = [
            [shown(v, dimensions[n]) for n, v in each.items()] for each in solutions
        ]
        answer.items += [Heading(Message("Solutions")), Grid(list(solutions[0]), rows)]
    elif not answer.items:
        raise NoAnswerError(Message("no literal model was found: give a `--target`"))
    return answer


def _target(problem: Problem, text: str) -> list[float]:
    """The target's coordinates in metres, typed as a vector or as two or three numbers."""
    inside = text.strip()
    inside = inside[1:-1] if inside[:1] + inside[-1:] in ("()", "[]") else inside
    parts = re.split(";" if ";" in inside else ", " if ", " in inside else ",", inside)
    try:
        value = values_at(problem, [problem.scope.vector(text, LENGTH)], {})[0]
    except InputError:
        if len(parts) not in (2, 3) or any(re.search(r"\d \d", part) for part in parts):
            raise
        return [*(number(problem, Text(part, place_of(text)), LENGTH) for part in parts), 0.0][:3]
    return value if isinstance(value, list) else [0.0] * 3


def _solutions(
    jacobian: _PointJacobian, target: list[float], held: Mapping[str, float]
) -> list[dict[str, float]]:
    """The poses that bring the point to the target, found by numerical assembly."""
    solver = jacobian.problem.solver
    start = variables_at(solver.system, solver.assembly.start)
    constrained = jacobian.constrained(list(map(repr, target)), {}, [], {})
    guess: dict[t.Tree, float] = {
        t.Name(n): v for n, v in start.items() if n in constrained.model.moving
    }
    # Redundant inputs stay at their start if they can, which leaves isolated solutions.
    attempts = (
        [jacobian.placing, jacobian.placing + jacobian.redundant]
        if jacobian.redundant
        else [jacobian.placing]
    )
    for free in attempts:
        fixed = {name: held.get(name, start[name]) for name in solver.inputs if name not in free}
        system = ClosureSystem(
            constrained.model, constrained.constraints, list(fixed), constrained.values
        )
        try:
            found = AssemblySearch(system, guess, effort=4).assemble(fixed)
        except OpenLoopError:
            _log.debug("the target is not reached by moving %s", ", ".join(free))
            continue
        states = [found.state, *(found.others if free is jacobian.placing else ())]
        names = [
            n
            for n in constrained.model.variables
            if n in (*constrained.model.named, *free) and n not in jacobian.ignored
        ]
        return _isolated([{n: variables_at(system, state)[n] for n in names} for state in states])
    place = ", ".join(f"{value:.6g}" for value in target)
    raise NoAnswerError(Message("the target ({place}) m is out of reach", place=place))


def _isolated(solutions: list[dict[str, float]]) -> list[dict[str, float]]:
    """The distinct solutions, or only one when there are so many that they form a continuum."""
    distinct: list[dict[str, float]] = []
    for each in solutions:
        if all(max(abs(each[n] - other[n]) for n in each) > REGULAR for other in distinct):
            distinct.append(each)
    if len(distinct) <= 32:
        return distinct
    note(Message("this target leaves a freedom: here is one solution of many"))
    return distinct[:1]


def _literal(request: Request, jacobian: _PointJacobian, point: str) -> list[Item]:
    """The variables as formulas of the point's coordinates, branch by branch."""
    problem = jacobian.problem
    model, solver = problem.model, problem.generic_solver
    coordinates, values = [], {n: repr(solver.system.values[n]) for n in model.parameters.empty}
    parts = model.points.chord(model.origin, point).components(model.frames[model.ground])
    for letter, part, value in zip("xyz", parts, jacobian.place, strict=True):
        name = letter + point
        while name in problem.scope or name[1:] in problem.scope.bases:
            name += "_0"
        moves = tidy(part).symbols & model.moving
        coordinates.append(name if moves else plain(problem.simplifier.tree(part)))
        values |= {name: f"{value!r} m"} if moves else {}
    constrained = jacobian.constrained(
        coordinates, values, [n for n in solver.inputs if n not in jacobian.placing], jacobian.pose
    )
    constrained.model.parameters.signed.difference_update(model.parameters.empty)
    laws = constrained.all_laws
    following = set(model.named).intersection(solver.system.defined)
    laws.positions.solve(set(jacobian.placing))
    goal = constrained.model.constraints[-1].relation
    items: list[Item] = [
        Step(
            Message("For"),
            (t.Relation(goal.left, constrained.simplifier.tree(exact(constrained, goal.right))),),
        )
    ]
    branches: dict[str, list[Item]] = {}
    for choice in assemblies(constrained) or [{}]:
        results = []
        for name in (n for n in model.variables if n in jacobian.placing or n in following):
            statement = laws.stated(exact(constrained, t.Name(name)), choice)
            results.append(
                stated_result(Request(constrained), t.Name(name), laws, statement, first=False)
            )
            results[-1].extra["branch"] = len(branches) + 1
        for index, result in enumerate(results):
            if any(result.implicit == other.implicit != [] for other in results[:index]):
                result.implicit = []
        branches.setdefault(repr([(each.formula, each.where) for each in results]), list(results))
    for index, found in enumerate(branches.values()):
        title = Message("Branch {number} of {count}", number=index + 1, count=len(branches))
        items += [Heading(title), *found] if len(branches) > 1 else found
    return items
