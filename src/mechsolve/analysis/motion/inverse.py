"""The inverse geometric model: the variables that bring a point to a given place."""

from __future__ import annotations

import re
from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.trig import tidy
from mechsolve.analysis.motion.laws import assemblies, stated_result
from mechsolve.dimensions import LENGTH
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.messages.errors import InputError, MechsolveError, NoAnswerError, Text, place_of
from mechsolve.messages.notes import listening, note, say
from mechsolve.numeric.kinematics.assembly import independent
from mechsolve.numeric.kinematics.assembly_search import AssemblySearch, OpenLoopError
from mechsolve.numeric.kinematics.closure_system import ClosureSystem
from mechsolve.numeric.kinematics.start_pose import variables_at
from mechsolve.problem.given_states import number
from mechsolve.problem.literal_results import WORK, exact
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.problem.values import shown, values_at
from mechsolve.results.answer import Answer, Grid, Heading, Item, Step


class _Reach:
    """How the inputs move the point: those that place it, those to spare, and those it ignores."""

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
        slopes = (
            np.reshape(columns, (len(inputs), 3, samples.count)).transpose(2, 0, 1)
            / solver.system.length
        )
        own = np.nan_to_num(slopes[samples.own])
        self.placing = [inputs[index] for index in max(map(independent, own), key=len)]
        if not self.placing:
            raise NoAnswerError(
                say(
                    f"no input moves the point {point}",
                    f"aucune entrée ne déplace le point {point}",
                )
            )
        moves = np.abs(own).max(axis=(0, 2)) > 1e-9
        self.spare = [
            n for n, moving in zip(inputs, moves, strict=True) if moving and n not in self.placing
        ]
        self.ignored = [n for n, moving in zip(inputs, moves, strict=True) if not moving]
        rows = own[:, [inputs.index(name) for name in self.placing]]
        row = int(np.linalg.svd(rows, compute_uv=False)[:, -1].argmax())
        self.pose = {name: float(samples.named(name)[row]) for name in problem.model.named}
        self.place = samples.of_nodes(position)[:, row].tolist()

    def aimed(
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
        aimed = Problem(problem.file.model_copy(update=changes))
        aimed.model.parameters.signed.update(values)
        return aimed


def inverse(request: Request, point: str, target: str | None) -> Answer:
    """The inputs given with `--at` are held."""
    problem = request.problem
    if problem.model.motion:
        problem = problem.refiled(motion={}, inputs=None)
    point = problem.scope.point(point)
    held = Request(problem, request.at).state
    reach = _Reach(problem, point, held)
    answer = Answer(data={"freedoms": len(reach.spare)})
    if reach.ignored:
        names = ", ".join(reach.ignored)
        note(say(f"no effect on {point}: {names}", f"sans effet sur {point} : {names}"))
    if reach.spare:
        count, names = len(reach.spare), ", ".join(reach.spare)
        note(
            say(
                f"the place of {point} leaves {count} freedom(s): {names} can be chosen, with "
                "`--at` or `--constraint`",
                f"la position de {point} laisse {count} mobilité(s) : {names} reste au choix, "
                "par `--at` ou `--constraint`",
            )
        )
    solutions = _solutions(reach, _target(problem, target), held) if target else None
    with suppress(TooLargeError, MechsolveError), budget(4 * WORK), listening(lambda _: None):
        answer.items += _literal(request, reach, point)
    if solutions is not None:
        answer.data["solutions"] = solutions
        dimensions = problem.scope.variables
        rows: list[list[str | t.Tree | t.Relation]] = [
            [shown(v, dimensions[n]) for n, v in each.items()] for each in solutions
        ]
        answer.items += [Heading(say("Solutions", "Solutions")), Grid(list(solutions[0]), rows)]
    elif not answer.items:
        raise NoAnswerError(
            say(
                "no literal model was found: give a `--target`",
                "pas de modèle littéral : donnez `--target`",
            )
        )
    return answer


def _target(problem: Problem, text: str) -> list[float]:
    """A vector from the origin, or two or three coordinates."""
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
    reach: _Reach, target: list[float], held: Mapping[str, float]
) -> list[dict[str, float]]:
    solver = reach.problem.solver
    start = variables_at(solver.system, solver.assembly.start)
    aimed = reach.aimed(list(map(repr, target)), {}, [], {})
    wishes: dict[t.Tree, float] = {
        t.Name(n): v for n, v in start.items() if n in aimed.model.moving
    }
    # Spare inputs stay at their start if the target allows, which leaves a few distinct solutions.
    for free in (reach.placing, reach.placing + reach.spare)[: 1 + bool(reach.spare)]:
        fixed = {name: held.get(name, start[name]) for name in solver.inputs if name not in free}
        system = ClosureSystem(aimed.model, aimed.constraints, list(fixed), aimed.values)
        with suppress(OpenLoopError):
            found = AssemblySearch(system, wishes, effort=4).assemble(fixed)
            states = [found.state, *(found.others if free is reach.placing else ())]
            names = [
                n
                for n in aimed.model.variables
                if n in (*aimed.model.named, *free) and n not in reach.ignored
            ]
            solutions = [{n: variables_at(system, state)[n] for n in names} for state in states]
            return _isolated(solutions)
    place = ", ".join(f"{value:.6g}" for value in target)
    raise NoAnswerError(
        say(f"the target ({place}) m is out of reach", f"la cible ({place}) m est hors d'atteinte")
    )


def _isolated(solutions: list[dict[str, float]]) -> list[dict[str, float]]:
    distinct: list[dict[str, float]] = []
    for each in solutions:
        if all(max(abs(each[n] - other[n]) for n in each) > 1e-4 for other in distinct):
            distinct.append(each)
    if len(distinct) <= 32:
        return distinct
    note(
        say(
            "this target leaves a freedom: here is one solution of many",
            "cette cible laisse une mobilité : voici une solution parmi d'autres",
        )
    )
    return distinct[:1]


def _literal(request: Request, reach: _Reach, point: str) -> list[Item]:
    problem = reach.problem
    model, solver = problem.model, problem.generic_solver
    coordinates, values = [], {n: repr(solver.system.values[n]) for n in model.parameters.empty}
    parts = model.points.chord(model.origin, point).components(model.frames[model.ground])
    for letter, part, value in zip("xyz", parts, reach.place, strict=True):
        name = letter + point
        while name in problem.scope or name[1:] in problem.scope.bases:
            name += "_0"
        moves = tidy(part).symbols & model.moving
        coordinates.append(name if moves else plain(problem.simplifier.tree(part)))
        values |= {name: f"{value!r} m"} if moves else {}
    aimed = reach.aimed(
        coordinates, values, [n for n in solver.inputs if n not in reach.placing], reach.pose
    )
    aimed.model.parameters.signed.difference_update(model.parameters.empty)
    laws = aimed.all_laws
    following = set(model.named).intersection(solver.system.defined)
    laws.positions.solve(set(reach.placing))
    goal = aimed.model.constraints[-1].relation
    items: list[Item] = [
        Step(
            say("For", "Pour"),
            (t.Relation(goal.left, aimed.simplifier.tree(exact(aimed, goal.right))),),
        )
    ]
    branches: dict[str, list[Item]] = {}
    for choice in assemblies(aimed) or [{}]:
        results = []
        for name in (n for n in model.variables if n in reach.placing or n in following):
            statement = laws.stated(exact(aimed, t.Name(name)), choice)
            results.append(
                stated_result(Request(aimed), t.Name(name), laws, statement, first=False)
            )
            results[-1].extra["branch"] = len(branches) + 1
        for index, result in enumerate(results):
            if any(result.implicit == other.implicit != [] for other in results[:index]):
                result.implicit = []
        branches.setdefault(repr([(each.formula, each.where) for each in results]), list(results))
    for index, found in enumerate(branches.values()):
        title = say(
            f"Branch {index + 1} of {len(branches)}", f"Branche {index + 1} sur {len(branches)}"
        )
        items += [Heading(title), *found] if len(branches) > 1 else found
    return items
