"""The structure of a mechanism: solids, joints, variables, loops, mobility and hyperstatism."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from mechsolve.algebra.expr import symbol, total
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.errors import InputError, MechsolveError
from mechsolve.messages.notes import note, say
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.joints.joint_types import JOINT_TYPES
from mechsolve.model.joints.transmissions.wheels import WheelPair
from mechsolve.model.mechanics.actions import EffortComponent, Role
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model
from mechsolve.numeric.dynamics.equivalent_joint import equivalent_joint
from mechsolve.numeric.dynamics.mobility import MobilityAnalysis
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Answer, Grid, Heading, Item, Step, Torsor

Cell = str | Tree | Relation


def kind_name(joint: Connection) -> str:
    return say(joint.kind.english, joint.kind.name)


def basis_of_joint(model: Model, joint: Connection) -> str:
    if isinstance(joint, Joint) and joint.frame:
        names = joint.frame.names
        return names[0] if names and joint.solids[0] not in names else joint.solids[0]
    if isinstance(joint, WheelPair):
        return joint.mounting.carrier
    return model.owner.get(joint.centre, model.ground) if joint.points else model.ground


def point_of_joint(joint: Connection) -> str:
    if isinstance(joint, WheelPair):
        return joint.mounting.wheels[1].point
    return joint.centre if joint.points else ""


def action_torsor(
    problem: Problem,
    space: ExactEvaluator,
    joint: Connection,
    unknowns: list[EffortComponent],
    basis: str | None = None,
) -> Torsor:
    """At the joint's centre and in its basis, with the names of its unknowns."""
    model = problem.model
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
            [problem.simplifier.tree(total(each[index] for each in parts)) for index in range(3)]
        )
    return Torsor(
        f"{kind_name(joint)} {joint.solids[0]} -> {joint.solids[1]}", point, basis, *columns
    )


def _motion_torsor(problem: Problem, space: ExactEvaluator, joint: Joint) -> Torsor:
    """Its freedoms, by the rates of its variables; a ball's three turns get plain names."""
    model, (first, second) = problem.model, joint.solids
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
    title = say(f"motion of {second}/{first}", f"mouvement de {second}/{first}")
    return Torsor(
        title,
        joint.centre,
        basis,
        *([problem.simplifier.tree(c) for c in part] for part in (spin, slide)),
    )


def joint_table(problem: Problem) -> Grid:
    heads = say(
        "solids|joint|at|axis|freedoms|variables", "solides|liaison|en|axe|libertés|variables"
    ).split("|")
    rows: list[list[Cell]] = [
        [
            "-".join(joint.solids),
            kind_name(joint),
            ", ".join(dict.fromkeys(joint.points)),
            joint.axes[0] if len(joint.axes) == 1 else ", ".join(map(plain, joint.axes)),
            "" if joint.kind.is_transmission else str(joint.kind.freedoms),
            ", ".join(_variables_of(problem.model, joint)),
        ]
        for joint in problem.model.joints
    ]
    return Grid(heads, rows)


def _variables_of(model: Model, joint: Connection) -> list[str]:
    return [name for name in model.variables if isinstance(joint, Joint) and joint.moves_with(name)]


def _meaning(problem: Problem, name: str) -> str:
    model = problem.model
    variable = model.variables[name]
    if variable.bases:
        start, end = variable.bases
        return say(
            f"angle from basis {start} to basis {end}", f"angle de la base {start} à la base {end}"
        )
    for basis, frame in model.frames.items():
        if frame.parent and frame.parent.names and frame.angle == symbol(name) and not frame.free:
            return say(
                f"angle from basis {frame.parent.names[0]} to basis {basis}",
                f"angle de la base {frame.parent.names[0]} à la base {basis}",
            )
    if name in model.euler_angles:
        solid = model.euler_angles[name].names[0]
        return say(
            f"one of three angles that orient {solid}", f"un des trois angles qui orientent {solid}"
        )
    first, second = next(
        joint.solids for joint in model.joints if name in _variables_of(model, joint)
    )
    if variable.turns:
        return say(f"angle of {second} from {first}", f"angle de {second} par rapport à {first}")
    slide = next(
        f
        for joint in model.tree.joints
        for f in joint.freedoms
        if name in f.amount.symbols and not f.turns
    )
    along = plain(problem.simplifier.tree(slide.direction))
    return say(
        f"slide of {second} on {first}, along {along}",
        f"glissement de {second} sur {first}, suivant {along}",
    )


def loops_of(model: Model) -> list[list[str]]:
    """One for each joint beyond those that a tree needs."""
    closing = [
        *model.tree.closing,
        *(joint for joint in model.joints if joint.kind.is_transmission),
    ]
    return [
        [joint.solids[0], *(step[2] for step in model.tree.path(*joint.solids))]
        for joint in closing
    ]


def ranks_of(problem: Problem) -> MobilityAnalysis:
    """Inputs that don't suit the mechanism are no reason not to count its freedoms."""
    try:
        return problem.generic_solver.mobility_analysis
    except MechsolveError as error:
        with suppress(MechsolveError):
            ranks = problem.refiled(
                inputs=None, motion={}, constraints=[]
            ).generic_solver.mobility_analysis
            note(str(error))
            return ranks
        raise


def counting(problem: Problem, ranks: MobilityAnalysis) -> Iterator[Step]:
    model, count = problem.model, ranks.spatial
    solids, joints, loops = len(model.solids), len(model.joints), len(loops_of(model))
    freedoms = 6 * joints - count.unknowns
    m, h, useful = count.mobility, count.hyperstatism, ranks.useful_mobility
    yield Step(
        say(
            f"loops: gamma = L - S + 1 = {joints} - {solids} + 1 = {loops}",
            f"nombre cyclomatique : gamma = L - S + 1 = {joints} - {solids} + 1 = {loops}",
        )
    )
    yield Step(
        say(
            f"kinematic unknowns Ic = {freedoms}; equations Ec = 6*{loops} = {6 * loops}, of "
            f"rank rc = {freedoms - m}",
            f"inconnues cinématiques Ic = {freedoms} ; équations Ec = 6*{loops} = {6 * loops}, "
            f"de rang rc = {freedoms - m}",
        )
    )
    yield Step(
        say(
            f"mobility: m = Ic - rc = {m} (useful {useful}, internal {m - useful})",
            f"mobilité : m = Ic - rc = {m} (utile {useful}, interne {m - useful})",
        )
    )
    yield Step(
        say("hyperstatism:", "hyperstatisme :")
        + f" h = m + Ec - Ic = {m} + {6 * loops} - {freedoms} = {h}"
    )
    yield Step(
        say("by statics:", "par la statique :")
        + f" h = m + Is - 6*(S - 1) = {m} + {count.unknowns} - {count.equations} = {h}"
    )
    if plane := ranks.plane:
        yield Step(
            say("as a plane problem:", "en problème plan :")
            + f" m = {plane.mobility}, h = m + Is - 3*(S - 1) = {plane.mobility} + "
            f"{plane.unknowns} - {plane.equations} = {plane.hyperstatism}"
        )


def info(problem: Problem, between: tuple[str, str] | None) -> Answer:
    model, ranks = problem.model, ranks_of(problem)
    inputs: list[str] = []
    with suppress(MechsolveError):
        inputs = problem.inputs
    space = ExactEvaluator(model)
    torsors: list[Item] = []
    for joint in model.tree.joints if not between else ():
        own = [
            each
            for each in space.actions.unknowns
            if each.joint is joint and each.role is Role.REACTION
        ]
        torsors += [
            action_torsor(problem, space, joint, own),
            _motion_torsor(problem, space, joint),
        ]
    meanings = {name: _meaning(problem, name) for name in model.variables}
    roles = {name: say("input", "entrée") * (name in inputs) for name in meanings}
    data: dict[str, Any] = {
        "name": model.name,
        "solids": model.solids,
        "joints": [
            {
                "type": j.kind.name,
                "solids": j.solids,
                "at": j.points,
                "variables": _variables_of(model, j),
            }
            for j in model.joints
        ],
        "variables": list(model.variables),
        "inputs": inputs,
        "loops": len(loops_of(model)),
        "cycles": loops_of(model),
        "mobility": ranks.spatial.mobility,
        "useful_mobility": ranks.useful_mobility,
        "internal_mobility": ranks.spatial.mobility - ranks.useful_mobility,
        "hyperstatism": ranks.spatial.hyperstatism,
        "plane": ranks.plane
        and {"mobility": ranks.plane.mobility, "hyperstatism": ranks.plane.hyperstatism},
    }
    items: list[Item] = [
        Heading(model.name),
        Grid(
            say("solid|name|points", "solide|nom|points").split("|"),
            [[s, label, ", ".join(model.fixed[s])] for s, label in model.solids.items()],
        ),
        Heading(say("Joints", "Liaisons")),
        joint_table(problem),
        *torsors,
        Heading("Variables"),
        Grid(["", "", ""], [[name, meaning, roles[name]] for name, meaning in meanings.items()]),
        Heading(say("Mobility and hyperstatism", "Mobilité et hyperstatisme")),
        *(Step(say("loop ", "boucle ") + "-".join([*loop, loop[0]])) for loop in loops_of(model)),
        *counting(problem, ranks),
    ]
    answer = Answer(items, data)
    if between:
        _add_equivalent(
            answer, ranks, problem.scope.solid(between[0]), problem.scope.solid(between[1])
        )
    return answer


def _add_equivalent(answer: Answer, ranks: MobilityAnalysis, first: str, second: str) -> None:
    if first == second:
        raise InputError("give two different solids", "--between")

    def described(name: str | None, freedoms: int) -> str:
        none = say("no standard joint", "aucune liaison normalisée")
        kind = next((say(k.english, k.name) for k in JOINT_TYPES if k.name == name), none)
        return say(
            f"{kind}, with {freedoms} freedom(s)", f"{kind}, à {freedoms} degré(s) de liberté"
        )

    own, whole = (equivalent_joint(ranks, first, second, each) for each in (False, True))
    answer.data |= {
        "equivalent": own[0],
        "equivalent_freedoms": own[1],
        "equivalent_with_ground": whole[0],
    }
    title = say(
        f"Equivalent joint between {first} and {second}",
        f"Liaison équivalente entre {first} et {second}",
    )
    answer.items += [Heading(title), Step(described(*own))]
    if whole != own:
        text = say(
            "counting the way round by the ground too: ",
            "en comptant aussi le chemin par le bâti : ",
        )
        answer.items.append(Step(text + described(*whole)))
