"""The value of formulas at a state, or the reason why there is none."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager

import numpy as np

from mechsolve.algebra.calculus import dotted, undotted
from mechsolve.dimensions import ANGLE, Dimension
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Tree
from mechsolve.language.units import si_label
from mechsolve.messages.catalogue import Message, Words, joined
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.mechanics.actions import FRICTION_NEEDED, FRICTION_USED, Role
from mechsolve.model.mechanics.formula_inputs import input_name
from mechsolve.model.mechanism import Model
from mechsolve.numeric.solver.row_evaluator import DIRECT_ROWS, RowEvaluator, UnbalancedLoadError
from mechsolve.numeric.solver.sure_digits import rounding_errors
from mechsolve.numeric.state import Array, NamedValues, State, rows_of
from mechsolve.problem.given_states import completed, counts
from mechsolve.problem.problem import Problem
from mechsolve.problem.speed_ratios import divides_by_a_speed, speeds_for_ratios, speeds_taken
from mechsolve.results.answer import Number
from mechsolve.results.stream import JAMMED, OK, STUCK, UNREACHABLE, Column
from mechsolve.tolerances import (
    CLOSED,
    HALF_DIGITS,
    NEGLIGIBLE,
    ROUNDING,
    WELL_CONDITIONED,
)


def shown(value: float, dimension: Dimension | None) -> str:
    """A value for a message: in SI, and an angle in degrees too."""
    text = f"{value:.6g} {si_label(dimension) if dimension else ''}".strip()
    return f"{text} ({np.degrees(value):.6g} deg)" if dimension == ANGLE and value else text


def shown_state(problem: Problem, state: Mapping[str, float], names: Sequence[str]) -> str:
    dimension = problem.scope.dimension
    return ", ".join(f"{name} = {shown(state[name], dimension(t.Name(name)))}" for name in names)


def scalars(problem: Problem, tree: Tree, basis: str | None = None) -> list[Tree]:
    """A scalar alone, or a vector's three components."""
    if not problem.scope.is_vector(tree):
        return [tree]
    axes = [problem.scope.unit_vector(basis or problem.model.ground, index) for index in range(3)]
    return [t.Call("dot", (tree, axis)) for axis in axes]


def table_columns(problem: Problem, trees: Sequence[Tree], basis: str | None) -> list[Column]:
    """The columns of a table of these formulas: three for a vector."""
    scope, known, columns = problem.scope, problem.known_columns, []
    for tree in trees:
        if (found := known.get((tree, basis))) is None:
            vector = plain(tree) if scope.is_vector(tree) else None
            parts, dimension = scalars(problem, tree, basis), scope.dimension(tree)
            found = known[tree, basis] = [Column(plain(p), p, dimension, vector) for p in parts]
        columns += found
    return columns


def without_varied(
    problem: Problem, trees: Sequence[Tree], varied: Sequence[str], basis: str | None
) -> list[Tree]:
    """The columns, less the formula inputs that vary: by `OW.z0`, `OW` keeps its x and its y."""
    kept: list[Tree] = []
    for tree in trees:
        parts = scalars(problem, tree, basis)
        others = [part for part in parts if input_name(problem.model, part) not in varied]
        kept += [tree] if others == parts else others
    return kept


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
    if divides_by_a_speed(problem, trees) and (speeds := speeds_for_ratios(problem, evaluator, at)):
        at = at | speeds
        if not quiet:
            note(speeds_taken(speeds))
    state = completed(problem, evaluator, at, quiet)
    _refuse_loose(problem, trees, basis, evaluator, state.row(0))
    return evaluator, state


def _refuse_omissions(model: Model, evaluator: RowEvaluator, state: State) -> None:
    """Refuse formulas that depend on what the file leaves out of its masses."""
    if causes := model.missing(evaluator.omissions(state)):
        raise InputError(joined("; ", causes))


def _refuse_loose(
    problem: Problem,
    trees: Sequence[Tree],
    basis: str | None,
    evaluator: RowEvaluator,
    state: State,
) -> None:
    _refuse_omissions(problem.model, evaluator, state)
    if loose := evaluator.undetermined(state):
        parts = [part for tree in trees for part in scalars(problem, tree, basis)]
        raise indeterminate(problem, [parts[index] for index in loose])


def indeterminate(problem: Problem, trees: Sequence[Tree]) -> InputError | NoAnswerError:
    """The error that says why nothing settles these scalars."""
    names = ", ".join(map(plain, trees[:6]))
    model, solver = problem.model, problem.generic_solver
    efforts = any(model.is_effort(node) for tree in trees for node in t.walk(tree))
    if not efforts and (unsettled := solver.assembly.unsettled):
        too_few = Message(
            "too few inputs: {names} can't be found from the inputs ({inputs}); add {others} to "
            "them, or a constraint",
            names=names,
            inputs=", ".join(solver.inputs) or Message("none"),
            others=", ".join(unsettled),
        )
        return InputError(too_few, model.source)
    if not efforts:
        cause = Message("it changes with an internal freedom that no input settles")
    elif unsettled := solver.assembly.unsettled:
        cause = Message(
            "no input settles {others}, or else the mechanism is hyperstatic",
            others=", ".join(unsettled),
        )
    elif len(model.actuators) > solver.mobility_analysis.rank_count.mobility:
        cause = Message("there are more actuators than freedoms")
    elif any(each.role is Role.UNLOCATED for each in solver.quantities.actions.unknowns):
        cause = Message(
            "the mechanism is hyperstatic, or the file does not say how a transmission "
            "loads its bearings"
        )
    elif degree := solver.mobility_analysis.rank_count.hyperstatism:
        cause = Message(
            "the mechanism is hyperstatic of degree {degree}, so equilibrium alone does "
            "not settle it",
            degree=degree,
        )
    else:
        cause = Message("two actuators share a freedom, or no input settles one")
    return NoAnswerError(Message("{names} is indeterminate: {cause}", names=names, cause=cause))


@contextmanager
def held(problem: Problem) -> Iterator[None]:
    """Say which motion a load would cause when nothing holds it."""
    try:
        yield
    except UnbalancedLoadError as error:
        motion = _motion(problem, error.motion, error.state)
        if at := shown_state(problem, error.state, problem.generic_solver.inputs):
            motion = Message("{motion} (at {state})", motion=motion, state=at)
        raise NoAnswerError(
            Message(
                "no actuator holds the loads: they would make {motion}; name an `actuator` on "
                "such a joint, or let it move with `simulate`, `equations --kind motion` or "
                "`eval --free`",
                motion=motion,
            )
        ) from None


def _motion(problem: Problem, unbalanced: Array, state: State) -> Words:
    """In words, the motion that unbalanced loads would start."""
    solver = problem.generic_solver
    moves = solver.equilibrium.moves(unbalanced, state)
    largest = max((abs(speed) for _, speed in moves), default=0.0)
    parts = [
        Message("{name} increase", name=name)
        if speed > 0
        else Message("{name} decrease", name=name)
        for name, speed in moves
        if abs(speed) > max(NEGLIGIBLE * largest, NEGLIGIBLE * np.abs(unbalanced).max())
    ]
    sizes = np.abs(unbalanced.reshape(-1, 6)).max(axis=1)
    solids = ", ".join(
        np.array(solver.equilibrium.wrenches.solids)[sizes > HALF_DIGITS * sizes.max()]
    )
    return joined(", ", parts[:6]) if parts else Message("solid {solids} move", solids=solids)


def out_of_reach(problem: Problem, state: State) -> NoAnswerError:
    """The error for a state that the mechanism can't move to, with where it stops."""
    solver = problem.solver
    moved = [name for name in solver.inputs if name in solver.assembly.drivers]
    where = shown_state(problem, state, moved)
    if len(moved) == 1:
        name = moved[0]
        low, high = sorted((state[name], solver.assembly.anchor[name]))
        end = solver.reach(name, low, high)[state[name] == high]
        stop = shown_state(problem, {name: end}, moved)
        return NoAnswerError(
            Message(
                "{where} is out of reach: from its start, the mechanism stops at {stop}",
                where=where,
                stop=stop,
            )
        )
    return NoAnswerError(Message("{where} is out of reach", where=where))


def _jamming(problem: Problem, state: State) -> Message:
    rates = [dotted(name) for name in problem.solver.inputs if state.get(dotted(name))]
    where = shown_state(problem, state, [*problem.solver.inputs, *rates])
    return Message(
        "the mechanism jams in this direction ({state}): friction grows faster than the effort "
        "that drives it, so that none is enough",
        state=where,
    )


class StuckError(NoAnswerError):
    """Friction at rest leaves some efforts open. `values` are NaN for those."""

    def __init__(self, model: Model, values: Array) -> None:
        super().__init__(why_stuck(model))
        self.values = values


def why_stuck(model: Model) -> Message:
    """Why efforts have no value at rest, and what to ask for in their place."""
    if not model.actuators:
        return Message(
            "at rest, equilibrium does not say how the joints share the friction: "
            "`friction_needed` says whether they hold"
        )
    return Message(
        "at rest, friction leaves the efforts anywhere in a range: give a rate for the direction "
        "of sliding, or ask for `{name}_min` and `{name}_max`",
        name=next(iter(model.actuators)),
    )


def _note_lost_digits(values: Array, errors: Array) -> None:
    """Name the values that are shown with more digits than are sure."""
    for value, error in zip(values, errors, strict=True):
        if value and error > HALF_DIGITS * abs(value):
            note(
                Message(
                    "this pose is close to a singular one, where rounding costs digits: "
                    "{value:.6g} is only sure to about ±{error:.1g}",
                    value=float(value),
                    error=2 * float(error),
                )
            )


def table_at(problem: Problem, evaluator: RowEvaluator, state: State) -> Array:
    """One value a quantity, NaN where there is none; what is only rounding is zero."""
    poses = evaluator.positions(state, 1)
    with held(problem):
        rows = evaluator.finish(poses, 1)
    if rows.status[0] == UNREACHABLE:
        raise out_of_reach(problem, state)
    if any(
        np.isinf(poses.state.efforts.get(name, 0.0)) for name in (FRICTION_NEEDED, FRICTION_USED)
    ):
        raise NoAnswerError(Message("no coefficient of friction is enough to hold this mechanism"))
    if rows.status[0] == JAMMED:
        raise NoAnswerError(_jamming(problem, state))
    values = rows.values[:, 0]
    sizes = evaluator.sizes(poses.state, 1)[:, 0]
    values = np.where(np.abs(values) < ROUNDING * sizes, 0.0, values)
    if evaluator.follows and rows.status[0] == OK and rows.sigma_min[0] < 10 * WELL_CONDITIONED:
        errors = rounding_errors(evaluator, poses.state, rows.values[:, 0])
        values[np.abs(values) < np.minimum(10 * errors, CLOSED * sizes)] = 0.0
        _note_lost_digits(values, errors)
    if rows.status[0] == STUCK:
        raise StuckError(problem.model, values + 0.0)
    return values + 0.0


def values_at(
    problem: Problem,
    trees: Sequence[Tree],
    at: NamedValues,
    basis: str | None = None,
    quiet: bool = False,
) -> list[Number]:
    """The value of each formula at one state. Raises the reason if one has none."""
    evaluator, state = settled(problem, trees, at, basis, quiet)
    flat = iter(table_at(problem, evaluator, state).tolist())
    found: list[Number] = []
    for tree in trees:
        parts = [next(flat) for _ in scalars(problem, tree)]
        if np.isnan(parts).any():
            where = shown_state(problem, state, problem.solver.inputs)
            raise NoAnswerError(
                Message(
                    "{formula} has no value at {state}: the pose is singular, or the formula is "
                    "not defined there",
                    formula=plain(tree),
                    state=where or Message("this state"),
                )
            )
        found.append(parts if len(parts) == 3 else parts[0])
    return found


def values_on(
    problem: Problem, trees: Sequence[Tree], at: NamedValues, basis: str | None = None
) -> list[float | Array]:
    """As `values_at`. Arrays in `at` give one row a state, NaN where there is none."""
    arrays = {name: value for name, value in at.items() if isinstance(value, np.ndarray)}
    if not arrays:
        found = values_at(problem, trees, at, basis)
        return [np.array(value) if isinstance(value, list) else value for value in found]
    try:
        shape = np.broadcast_shapes(*(value.shape for value in arrays.values()))
    except ValueError:
        sizes = ", ".join(f"{name} {value.shape}" for name, value in arrays.items())
        raise InputError(
            Message("the arrays in `at` have different lengths: {sizes}", sizes=sizes)
        ) from None
    flat = {name: np.broadcast_to(value, shape).reshape(-1) for name, value in arrays.items()}
    evaluator, state = settled(problem, trees, at | dict.fromkeys(arrays, 0.5), basis)
    count = int(np.prod(shape))
    values = np.empty((evaluator.program.size, count))
    with held(problem):
        batch = evaluator.batch if count > DIRECT_ROWS else DIRECT_ROWS
        for low in range(0, count, batch):
            rows = slice(low, low + batch)
            evaluator.fill(state | rows_of(flat, rows), values[:, rows])
    widths = [3 if problem.scope.is_vector(tree) else 1 for tree in trees]
    return [
        lines.T.reshape(*shape, 3) if len(lines) == 3 else lines.reshape(shape)
        for lines in np.split(values, np.cumsum(widths)[:-1])
    ]


def check_settled(
    problem: Problem, trees: Sequence[Tree], basis: str | None = None
) -> RowEvaluator:
    """As `settled`, for literal results: parameters may be empty."""
    solver = problem.generic_solver
    evaluator = solver.evaluator(solver.nodes(trees, basis))
    state = solver.start | counts(problem, evaluator.needs)
    _refuse_loose(problem, trees, basis, evaluator, state)
    return evaluator


def check_masses(problem: Problem, trees: Sequence[Tree]) -> None:
    """Refuse literal results that depend on what the file leaves out of its masses."""
    solver = problem.generic_solver
    evaluator = solver.evaluator(solver.nodes(trees))
    _refuse_omissions(problem.model, evaluator, solver.start | counts(problem, evaluator.needs))


def check_efforts(problem: Problem, tree: Tree, basis: str | None, anywhere: bool) -> None:
    """With `anywhere`, no state is given: the actuators have to hold the loads in all."""
    evaluator = check_settled(problem, [tree], basis)
    if anywhere:
        check_held(problem, evaluator)


def check_held(problem: Problem, evaluator: RowEvaluator) -> None:
    """Refuse loads that the actuators don't hold in every pose.

    A file that names no variable describes one pose, and only that one has to be held.
    """
    with held(problem):
        if problem.model.named or problem.model.actuators:
            problem.samples.run(evaluator)
        else:
            start = problem.generic_solver.start
            rest = {name: 0.0 for name in evaluator.needs if undotted(name)[1] or name == "t"}
            evaluator(start | rest, 1)
