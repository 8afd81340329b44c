"""The value of formulas at a state, or the reason why there is none."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import numpy as np

from mechsolve.dimensions import ANGLE, Dimension
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Tree
from mechsolve.language.units import si_label
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import say
from mechsolve.model.mechanics.actions import Role
from mechsolve.numeric.functions.chebyshev_fit import DIRECT_ROWS
from mechsolve.numeric.solver.row_evaluator import RowEvaluator, UnbalancedLoadError
from mechsolve.numeric.state import Array, NamedValues, State, rows_of
from mechsolve.problem.given_states import completed, counts
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Number
from mechsolve.results.stream import UNREACHABLE


def shown(value: float, dimension: Dimension | None) -> str:
    """For a message: in SI, and an angle in degrees too."""
    text = f"{value:.6g} {si_label(dimension) if dimension else ''}".strip()
    return f"{text} ({np.degrees(value):.6g} deg)" if dimension == ANGLE and value else text


def shown_state(problem: Problem, state: Mapping[str, float], names: Sequence[str]) -> str:
    dimension = problem.scope.dimension
    return ", ".join(f"{name} = {shown(state[name], dimension(t.Name(name)))}" for name in names)


def scalars(problem: Problem, tree: Tree, basis: str | None = None) -> list[Tree]:
    """A vector's three components."""
    if not problem.scope.is_vector(tree):
        return [tree]
    axes = [problem.scope.unit_vector(basis or problem.model.ground, index) for index in range(3)]
    return [t.Call("dot", (tree, axis)) for axis in axes]


def settled(
    problem: Problem,
    trees: Sequence[Tree],
    at: NamedValues,
    basis: str | None = None,
    quiet: bool = False,
) -> tuple[RowEvaluator, State]:
    """An evaluator and its state, once each formula is known to have one value only."""
    solver = problem.solver
    evaluator = solver.evaluator(solver.nodes(trees, basis))
    state = completed(problem, evaluator, at, quiet)
    _refuse_loose(problem, trees, basis, evaluator.undetermined(state.row(0)))
    return evaluator, state


def _refuse_loose(
    problem: Problem, trees: Sequence[Tree], basis: str | None, loose: list[int]
) -> None:
    if loose:
        parts = [part for tree in trees for part in scalars(problem, tree, basis)]
        raise indeterminate(problem, [parts[index] for index in loose])


def indeterminate(problem: Problem, trees: Sequence[Tree]) -> InputError | NoAnswerError:
    names = ", ".join(map(plain, trees[:6]))
    model, solver = problem.model, problem.generic_solver
    efforts = any(model.is_effort(node) for tree in trees for node in t.walk(tree))
    if not efforts and (unsettled := solver.assembly.unsettled):
        inputs = ", ".join(solver.inputs) or "none"
        return InputError(
            f"too few inputs: {names} can't be found from the inputs ({inputs}); "
            f"add {', '.join(unsettled)} to them, or a constraint",
            model.source,
        )
    if not efforts:
        cause = say(
            "it changes with an internal freedom that no input settles",
            "cela dépend d'une mobilité interne qu'aucune entrée ne fixe",
        )
    elif len(model.actuators) > solver.mobility_analysis.spatial.mobility:
        cause = say(
            "there are more actuators than freedoms", "il y a plus d'actionneurs que de mobilités"
        )
    elif any(each.role is Role.UNLOCATED for each in solver.quantities.actions.unknowns):
        cause = say(
            "the mechanism is hyperstatic, or the file does not say how a transmission loads "
            "its bearings",
            "le mécanisme est hyperstatique, ou le fichier ne dit pas comment une transmission "
            "charge ses paliers",
        )
    elif degree := solver.mobility_analysis.spatial.hyperstatism:
        cause = say(
            f"the mechanism is hyperstatic of degree {degree}, so equilibrium alone does not "
            "settle it",
            f"le mécanisme est hyperstatique de degré {degree} : l'équilibre seul ne suffit pas",
        )
    else:
        cause = say(
            "two actuators share a freedom, or no input settles one",
            "deux actionneurs se partagent une mobilité, ou aucune entrée ne la fixe",
        )
    return NoAnswerError(
        say(f"{names} is indeterminate: {cause}", f"{names} est indéterminé : {cause}")
    )


@contextmanager
def held(problem: Problem) -> Iterator[None]:
    """Say which motion a load would cause when nothing holds it."""
    try:
        yield
    except UnbalancedLoadError as error:
        motion = _motion(problem, error.motion, error.state)
        if at := shown_state(problem, error.state, problem.generic_solver.inputs):
            motion += say(f" (at {at})", f" (pour {at})")
        raise NoAnswerError(
            say(
                f"no actuator holds the loads: they would make {motion}; name an `actuator` on "
                "such a joint",
                f"aucun actionneur ne retient les charges : elles feraient {motion} ; nommez un "
                "`actuator` sur une de ces liaisons",
            )
        ) from None


def _motion(problem: Problem, unheld: Array, state: State) -> str:
    solver = problem.generic_solver
    moves = solver.equilibrium.moves(unheld, state)
    largest = max((abs(speed) for _, speed in moves), default=0.0)
    parts = [
        say(
            f"{name} {'increase' if speed > 0 else 'decrease'}",
            f"{'croître' if speed > 0 else 'décroître'} {name}",
        )
        for name, speed in moves
        if abs(speed) > max(1e-9 * largest, 1e-9 * np.abs(unheld).max())
    ]
    sizes = np.abs(unheld.reshape(-1, 6)).max(axis=1)
    solids = ", ".join(np.array(solver.equilibrium.wrenches.solids)[sizes > 1e-6 * sizes.max()])
    return ", ".join(parts[:6]) or say(f"solid {solids} move", f"bouger le solide {solids}")


def out_of_reach(problem: Problem, state: State) -> NoAnswerError:
    solver = problem.solver
    moved = [name for name in solver.inputs if name in solver.assembly.drivers]
    where, limit = shown_state(problem, state, moved), ""
    if len(moved) == 1:
        name = moved[0]
        low, high = sorted((state[name], solver.assembly.anchor[name]))
        end = solver.reach(name, low, high)[state[name] == high]
        stop = shown_state(problem, {name: end}, moved)
        limit = say(
            f": from its start, the mechanism stops at {stop}",
            f" : depuis son départ, le mécanisme s'arrête à {stop}",
        )
    return NoAnswerError(say(f"{where} is out of reach", f"{where} est hors d'atteinte") + limit)


def table_at(problem: Problem, evaluator: RowEvaluator, state: State) -> Array:
    """One value a quantity, NaN where there is none; what is only rounding is zero."""
    poses = evaluator.positions(state, 1)
    with held(problem):
        rows = evaluator.finish(poses, 1)
    if rows.status[0] == UNREACHABLE:
        raise out_of_reach(problem, state)
    values = rows.values[:, 0]
    return (
        np.where(np.abs(values) < 1e-14 * evaluator.sizes(poses.state, 1)[:, 0], 0.0, values) + 0.0
    )


def values_at(
    problem: Problem,
    trees: Sequence[Tree],
    at: NamedValues,
    basis: str | None = None,
    quiet: bool = False,
) -> list[Number]:
    evaluator, state = settled(problem, trees, at, basis, quiet)
    flat = iter(table_at(problem, evaluator, state).tolist())
    found: list[Number] = []
    for tree in trees:
        parts = [next(flat) for _ in scalars(problem, tree)]
        if np.isnan(parts).any():
            where = shown_state(problem, state, problem.solver.inputs)
            raise NoAnswerError(
                say(
                    f"{plain(tree)} has no value at {where or 'this state'}: the pose is "
                    "singular, or the formula is not defined there",
                    f"{plain(tree)} n'a pas de valeur pour {where or 'cet état'} : la position "
                    "est singulière, ou la formule n'y est pas définie",
                )
            )
        found.append(parts if len(parts) == 3 else parts[0])
    return found


def values_on(
    problem: Problem, tree: Tree, at: NamedValues, basis: str | None = None
) -> float | Array:
    """As `values_at`, for one formula. Arrays give one row a state, NaN where there is none."""
    arrays = {name: value for name, value in at.items() if isinstance(value, np.ndarray)}
    if not arrays:
        value = values_at(problem, [tree], at, basis)[0]
        return np.array(value) if isinstance(value, list) else value
    try:
        shape = np.broadcast_shapes(*(value.shape for value in arrays.values()))
    except ValueError:
        sizes = ", ".join(f"{name} {value.shape}" for name, value in arrays.items())
        raise InputError(f"the arrays in `at` have different lengths: {sizes}") from None
    flat = {name: np.broadcast_to(value, shape).reshape(-1) for name, value in arrays.items()}
    evaluator, state = settled(problem, [tree], at | dict.fromkeys(arrays, 0.5), basis)
    count = int(np.prod(shape))
    values = np.empty((evaluator.program.size, count))
    with held(problem):
        for low in range(0, count, DIRECT_ROWS):
            rows = slice(low, min(low + DIRECT_ROWS, count))
            evaluator(state | rows_of(flat, rows), rows.stop - low, out=values[:, rows])
    return values.T.reshape(*shape, 3) if problem.scope.is_vector(tree) else values.reshape(shape)


def check_settled(
    problem: Problem, trees: Sequence[Tree], basis: str | None = None
) -> RowEvaluator:
    """As `settled`, for literal results: parameters may be empty."""
    solver = problem.generic_solver
    evaluator = solver.evaluator(solver.nodes(trees, basis))
    state = solver.start | counts(problem, evaluator.needs)
    _refuse_loose(problem, trees, basis, evaluator.undetermined(state))
    return evaluator


def check_efforts(problem: Problem, tree: Tree, basis: str | None, anywhere: bool) -> None:
    """With `anywhere`, no state is given: the actuators have to hold the loads in all."""
    evaluator = check_settled(problem, [tree], basis)
    if anywhere:
        with held(problem):
            problem.samples.run(evaluator)
