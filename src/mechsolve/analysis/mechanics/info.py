"""The structure of a mechanism: solids, joints, variables, loops, mobility and hyperstatism."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from typing import Any

from mechsolve.algebra.expr import symbol, total
from mechsolve.algebra.rounding import in_decimals
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Name, Tree
from mechsolve.messages.catalogue import Message, Verbatim, Words, joined
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import note
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.joints.transmissions.wheels import WheelPair
from mechsolve.model.mechanics.actions import Actions, EffortComponent, Role
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanics.formula_inputs import FormulaInput
from mechsolve.model.mechanism import Model
from mechsolve.numeric.dynamics.mobility import MobilityAnalysis, RankCount
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.results.answer import (
    ActionPair,
    Answer,
    Cell,
    CountEquation,
    Grid,
    Heading,
    Item,
    Step,
    Torsor,
)
from mechsolve.symbolic.forms.simplifier import Simplifier

_log = logging.getLogger(__name__)


def basis_of_joint(model: Model, joint: Connection) -> str:
    """The basis in which a joint's torsors have their usual form."""
    if isinstance(joint, Joint) and joint.frame:
        names = joint.frame.names
        return names[0] if names and joint.solids[0] not in names else joint.solids[0]
    if isinstance(joint, WheelPair):
        return joint.mounting.carrier
    return model.owner.get(joint.centre, model.ground) if joint.points else model.ground


def point_of_joint(joint: Connection) -> str:
    """The point at which a joint's action is given, or nothing if it has no point."""
    if isinstance(joint, WheelPair):
        return joint.mounting.wheels[1].point
    return joint.centre if joint.points else ""


def action_torsor(
    simplifier: Simplifier,
    space: ExactEvaluator,
    joint: Connection,
    unknowns: list[EffortComponent],
    basis: str | None = None,
) -> Torsor:
    """The action of a joint's first solid on its second, in the names of its unknowns.

    It is given at the joint's centre, and in the joint's basis unless `basis` names another.
    """
    model = space.model
    basis, point = basis or basis_of_joint(model, joint), point_of_joint(joint) or model.origin
    wrenches = [
        (space.wrench(each, joint.solids[1:], point), symbol(each.name)) for each in unknowns
    ]
    columns: list[list[Tree]] = []
    for part in (0, 1):
        parts = [
            [c * name for c in wrench[part].components(model.frames[basis])]
            for wrench, name in wrenches
        ]
        columns.append(
            [
                simplifier.tree(in_decimals(total(each[index] for each in parts)))
                for index in range(3)
            ]
        )
    return Torsor(
        Verbatim("{kind} {pair}", kind=joint.title, pair=ActionPair(*joint.solids)),
        point,
        basis,
        *columns,
    )


def _motion_torsor(
    model: Model, simplifier: Simplifier, space: ExactEvaluator, joint: Joint
) -> Torsor:
    """A joint's kinematic torsor in the rates of its variables, or omega_x, y, z for a ball."""
    first, second = joint.solids
    basis = basis_of_joint(model, joint)
    frame = model.frames[basis]
    spin, slide = (
        space.total(
            f.direction * space.rate(f.amount) for f in joint.freedoms if f.turns == turns
        ).components(frame)
        for turns in (True, False)
    )
    if joint.kind.turns == 3:
        spin = [symbol(f"omega_{letter}") for letter in "xyz"]
        if model.plane is not None:
            spin = [w * c**2 for w, c in zip(spin, model.plane.components(frame), strict=True)]
    title = Message("motion of {solid}/{ref}", solid=second, ref=first)
    return Torsor(
        title,
        joint.centre,
        basis,
        *([simplifier.tree(in_decimals(c)) for c in part] for part in (spin, slide)),
    )


def joint_torsors(problem: Problem) -> list[Torsor]:
    """The action torsor, then the kinematic torsor, of each joint that is no transmission."""
    model = problem.model
    space = ExactEvaluator(model)
    torsors = []
    for joint in model.tree.joints:
        reactions = [
            each
            for each in space.actions.unknowns
            if each.joint is joint and each.role is Role.REACTION
        ]
        torsors.append(action_torsor(problem.simplifier, space, joint, reactions))
        torsors.append(_motion_torsor(model, problem.simplifier, space, joint))
    return torsors


def joint_table(model: Model) -> Grid:
    """One row a joint: its solids, kind, points, axes, number of freedoms and variables."""
    heads = [
        Message("solids"),
        Message("joint"),
        Message("at"),
        Message("axis"),
        Message("freedoms"),
        Message("variables"),
    ]
    unknowns = Actions(model).unknowns if model.plane else []

    def freedoms_of(joint: Connection) -> int:
        held = sum(each.joint is joint and each.role is Role.REACTION for each in unknowns)
        return 3 - held if model.plane else joint.kind.freedoms

    rows: list[list[Cell]] = [
        [
            "-".join(joint.solids),
            joint.title,
            ", ".join(dict.fromkeys(joint.points)),
            joint.axes[0] if len(joint.axes) == 1 else ", ".join(map(plain, joint.axes)),
            "" if joint.kind.is_transmission else str(freedoms_of(joint)),
            Verbatim("{names}", names=joined(", ", map(Name, variables_of(model, joint)))),
        ]
        for joint in model.joints
    ]
    return Grid(heads, rows)


def variables_of(model: Model, joint: Connection) -> list[str]:
    """The variables that a joint's motion depends on."""
    return [name for name in model.variables if isinstance(joint, Joint) and joint.moves_with(name)]


def _meaning(model: Model, simplifier: Simplifier, name: str) -> Message:
    """What a variable measures."""
    variable = model.variables[name]
    if isinstance(variable, FormulaInput):
        return Message("a formula of the pose")
    if variable.bases:
        start, end = variable.bases
        return Message("angle from basis {start} to basis {end}", start=start, end=end)
    for basis, frame in model.frames.items():
        if frame.parent and frame.parent.names and frame.angle == symbol(name) and not frame.free:
            return Message(
                "angle from basis {start} to basis {end}", start=frame.parent.names[0], end=basis
            )
    if name in model.euler_angles:
        solid = model.euler_angles[name].names[0]
        return Message("one of three angles that orient {solid}", solid=solid)
    first, second = next(
        joint.solids for joint in model.joints if name in variables_of(model, joint)
    )
    if variable.turns:
        return Message("angle of {second} from {first}", second=second, first=first)
    slide = next(
        f
        for joint in model.tree.joints
        for f in joint.freedoms
        if name in f.amount.symbols and not f.turns
    )
    along = plain(simplifier.tree(slide.direction))
    return Message(
        "slide of {second} on {first}, along {along}", second=second, first=first, along=along
    )


def loops_of(model: Model) -> list[list[str]]:
    """The solids of each independent loop: one loop for each joint outside the spanning tree."""
    closing = [
        *model.tree.closing,
        *(joint for joint in model.joints if joint.kind.is_transmission),
    ]
    return [
        [joint.solids[0], *(step[2] for step in model.tree.path(*joint.solids))]
        for joint in closing
    ]


def variable_roles(
    model: Model, simplifier: Simplifier, inputs: list[str]
) -> dict[str, tuple[Words, Words]]:
    """What each variable measures, and the word `input` for those that are."""
    return {
        name: (_meaning(model, simplifier, name), Message("input") if name in inputs else "")
        for name in model.variables
    }


def ranks_of(problem: Problem) -> MobilityAnalysis:
    """The ranks of the joints' equations."""
    return _solver_for_ranks(problem).mobility_analysis


def _solver_for_ranks(problem: Problem) -> NumericSolver:
    """An assembly of the mechanism.

    If the inputs or the constraints don't suit the mechanism, a note says so, and its freedoms
    are counted without them.
    """
    try:
        return problem.generic_solver
    except (InputError, NoAnswerError) as error:
        try:
            free = problem.refiled(inputs=None, motion={}, constraints=[])
            solver = free.generic_solver
        except (InputError, NoAnswerError) as again:
            _log.debug("no pose without the inputs and constraints either: %s", again)
            raise error from None
        note(error.message)
        return solver


def suitable_inputs(problem: Problem) -> list[str]:
    """The inputs, or none if they don't suit the mechanism: `ranks_of` tells the user why."""
    try:
        return problem.inputs
    except (InputError, NoAnswerError) as error:
        _log.debug("no variable is marked as an input: %s", error)
        return []


def counting(model: Model, ranks: MobilityAnalysis) -> Iterator[Message]:
    """The mobility m and the degree of hyperstatism h, by kinematics and then by statics.

    L joints between S solids make gamma independent loops. Their closure gives Ec equations of
    rank rc in Ic kinematic unknowns, and the joints' actions have Is static unknowns.
    """
    count = ranks.rank_count
    solids, joints, loops = len(model.solids), len(model.joints), len(loops_of(model))
    size = 6 if model.plane is None else 3
    freedoms = size * joints - count.unknowns
    m, h, useful = count.mobility, count.hyperstatism, ranks.useful_mobility
    if model.plane is not None:
        yield Message("plane problem: three equations a solid")
    yield Message(
        "loops: {equation}",
        equation=CountEquation(f"gamma = L - S + 1 = {joints} - {solids} + 1 = {loops}"),
    )
    yield Message(
        "kinematic unknowns {unknowns}; equations {equations}, of rank {rank}",
        unknowns=CountEquation(f"Ic = {freedoms}"),
        equations=CountEquation(f"Ec = {size}*{loops} = {size * loops}"),
        rank=CountEquation(f"rc = {freedoms - m}"),
    )
    yield Message(
        "mobility: {equation} (useful {useful}, internal {internal})",
        equation=CountEquation(f"m = Ic - rc = {m}"),
        useful=useful,
        internal=m - useful,
    )
    yield Message(
        "hyperstatism: {equation}",
        equation=CountEquation(f"h = m + Ec - Ic = {m} + {size * loops} - {freedoms} = {h}"),
    )
    yield Message("by statics: {equation}", equation=_by_statics(size, count))
    if model.plane is None and (plane := ranks.plane):
        yield Message(
            "as a plane problem: {mobility}, {hyperstatism}",
            mobility=CountEquation(f"m = {plane.mobility}"),
            hyperstatism=_by_statics(3, plane),
        )


def _by_statics(per_solid: int, count: RankCount) -> CountEquation:
    numbers = f"{count.mobility} + {count.unknowns} - {count.equations} = {count.hyperstatism}"
    return CountEquation(f"h = m + Is - {per_solid}*(S - 1) = {numbers}")


def info(request: Request, between: tuple[str, str] | None) -> Answer:
    """The `info` command. With two solids, their equivalent joint replaces the torsors."""
    problem = request.problem
    model, solver = problem.model, _solver_for_ranks(problem)
    ranks = solver.mobility_analysis
    inputs = suitable_inputs(problem)
    torsors = [] if between else joint_torsors(problem)
    variables = variable_roles(model, problem.simplifier, inputs)
    data: dict[str, Any] = {
        "name": model.name,
        "solids": model.solids,
        "joints": [
            {
                "type": j.kind.name,
                "solids": j.solids,
                "at": j.points,
                "variables": variables_of(model, j),
            }
            for j in model.joints
        ],
        "variables": list(model.variables),
        "inputs": inputs,
        "loops": len(loops_of(model)),
        "cycles": loops_of(model),
        "mobility": ranks.rank_count.mobility,
        "useful_mobility": ranks.useful_mobility,
        "internal_mobility": ranks.rank_count.mobility - ranks.useful_mobility,
        "hyperstatism": ranks.rank_count.hyperstatism,
        "plane": ranks.plane
        and {"mobility": ranks.plane.mobility, "hyperstatism": ranks.plane.hyperstatism},
    }
    items: list[Item] = [
        Heading(model.name),
        Grid(
            [Message("solid"), Message("name"), Message("points")],
            [[s, label, ", ".join(model.fixed[s])] for s, label in model.solids.items()],
        ),
        Heading(Message("Joints")),
        joint_table(model),
        *torsors,
        Heading(Message("Variables")),
        Grid(["", "", ""], [[Name(name), *cells] for name, cells in variables.items()]),
        Heading(Message("Mobility and hyperstatism")),
        *(
            Step(Message("loop {solids}", solids="-".join([*loop, loop[0]])))
            for loop in loops_of(model)
        ),
        *map(Step, counting(model, ranks)),
    ]
    answer = Answer(items, data)
    if between:
        from mechsolve.analysis.mechanics.equivalence import add_equivalent

        first, second = map(problem.scope.solid, between)
        solver = problem.generic_solver if request.at else solver
        add_equivalent(answer, request, solver, (first, second))
    return answer
