"""The joint equivalent to all that joins two solids, at a pose: what and where it is."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.expr import PI
from mechsolve.algebra.rounding import has_long_numbers
from mechsolve.algebra.vectors import Vec, unit
from mechsolve.dimensions import LENGTH, PURE
from mechsolve.explain.joint_networks import Network
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import InputError
from mechsolve.model.geometry.series_parallel import on_the_way
from mechsolve.numeric.kinematics.start_pose import variables_at
from mechsolve.numeric.solver.numeric_solver import NumericSolver
from mechsolve.numeric.state import Array, State
from mechsolve.problem.literal_results import WORK
from mechsolve.problem.request import Request
from mechsolve.problem.values import out_of_reach
from mechsolve.results.answer import Answer, Heading, Result, Step, Torsor
from mechsolve.tolerances import NEGLIGIBLE


def add_equivalent(
    answer: Answer, request: Request, solver: NumericSolver, pair: tuple[str, str]
) -> None:
    """Add the joint that allows the same relative motion, at `--at` or else at the start.

    The way round by the ground only counts if there is no other; a last line then counts it.
    """
    first, second = pair
    if first == second:
        raise InputError(Message("give two different solids"), "--between")
    model, analysis, pose = solver.model, solver.mobility_analysis, _pose(request, solver)
    every = on_the_way(model.tree.joints, *pair)
    aside = on_the_way([joint for joint in every if model.ground not in joint.solids], *pair)
    whole = Network(analysis, every, pair, pose)
    own = Network(analysis, aside, pair, pose) if aside and aside != every else whole
    title = Message("Equivalent joint between {first} and {second}", first=first, second=second)
    steps = list(own.working()) if request.explain else []
    answer.items += [Heading(title), *steps, Step(_counted(own)), *map(Step, _remarks(own))]
    if (whole.kind, whole.motion.freedoms) != (own.kind, own.motion.freedoms):
        text = Message("counting the way round by the ground too: {joint}", joint=_counted(whole))
        only = [Message("at this pose only")] * whole.motion.is_instantaneous
        answer.items.append(Step(joined(", ", [text, *only])))
    basis = request.basis or model.ground
    places = _places(own, basis)
    kinds = {"kinematic": True, "action": False}
    torsors = {key: own.torsor(of_motion) for key, of_motion in kinds.items()}
    numeric = {
        key: own.numeric_torsor(each, basis) for key, each in kinds.items() if own.has_numbers
    }
    answer.items += [*filter(_says_more, places.values()), *filter(None, torsors.values())]
    if not (own.kind and own.location.basis and own.location.basis[0] == basis):
        answer.items += numeric.values()
    answer.data |= {
        "equivalent": own.motion.name,
        "equivalent_freedoms": own.motion.freedoms,
        "equivalent_with_ground": whole.motion.name,
        "instantaneous": own.motion.is_instantaneous,
        "instantaneous_with_ground": whole.motion.is_instantaneous,
        "equivalent_joint": {
            "description": own.described,
            "point": None if own.location.centre.offset else own.centre_name,
            **{key: _place_json(each) for key, each in places.items()},
            **{key: each and _torsor_json(each) for key, each in torsors.items()},
            **{f"numeric_{key}": _torsor_json(each) for key, each in numeric.items()},
        },
    }
    if request.explain:
        answer.data["equivalent_joint"]["steps"] = [
            _torsor_json(each) if isinstance(each, Torsor) else {"text": each.text}
            for each in steps
            if isinstance(each, Step | Torsor)
        ]


def _pose(request: Request, solver: NumericSolver) -> State:
    """The pose asked for, in the coordinates of the mechanism without its motors."""
    state = solver.assembly.start
    if request.at:
        given = solver.start | request.state
        poses, reached, _ = solver.positions(given.copy(), 1)
        if not reached.all():
            raise out_of_reach(request.problem, given)
        state = poses.row(0)
    values, system = variables_at(solver.system, state), solver.mobility_analysis.system
    return system.state({name: values[name] for name in system.unknowns})


def _counted(network: Network) -> Message:
    freedoms = network.motion.freedoms
    return Message("{kind}, with {freedoms} freedom(s)", kind=network.described, freedoms=freedoms)


def _remarks(network: Network) -> Iterator[Message]:
    """What limits the equivalence, and what its new names stand for."""
    motion, location = network.motion, network.location
    if motion.is_instantaneous:
        yield Message(
            "This equivalence is only instantaneous: it holds for the velocities and the actions "
            "at this pose, and the joint changes as the solids move."
        )
    if motion.freedoms_here != motion.usual_freedoms:
        yield Message(
            "This pose is singular: the joints leave {here} freedom(s) here, and {usual} nearby.",
            here=motion.freedoms_here,
            usual=motion.usual_freedoms,
        )
    solids = {solid for joint in network.joints for solid in joint.solids}
    if left := [j.description for j in network.model.transmissions if solids >= set(j.solids)]:
        yield Message("Transmissions are left out: {joints}.", joints=joined(", ", left))
    if location.centre.lines:
        (p, u), (q, v) = location.centre.lines
        yield Message(
            "{centre} is where the lines ({p}, {u}) and ({q}, {v}) meet.",
            centre=network.centre_name, p=p, u=u.name, q=q, v=v.name,
        )  # fmt: skip
    if not network.is_located:
        yield Message("The file's points and vectors do not locate it: give the sizes a value.")
    if network.kind and not location.basis:
        along = [
            Message("{vector} along {axis}", vector=t.Name("uvw"[index]), axis=each.name)
            for index, each in location.axes.items()
            if each.name
        ]
        yield joined(", ", [Message("(u, v, w) is a direct orthonormal basis"), *along])


def _places(network: Network, basis: str) -> dict[str, Result]:
    """The centre from the origin, the unit axes and the pitch, by their JSON keys."""
    model, location, geometry = network.model, network.location, network.motion.geometry
    if not (network.kind and geometry and network.is_located):
        return {}
    axes = [unit(model.frames[basis], index) for index in range(3)]
    turn, length = network.analysis.vectors(axes, network.at), network.analysis.system.length

    def value(vector: Array, size: float) -> list[float] | None:
        parts = turn @ vector
        clean: list[float] = np.where(np.abs(parts) > NEGLIGIBLE * size, parts, 0.0).tolist()
        return clean if network.is_sized else None

    def formula(vector: Vec) -> t.Tree | None:
        with suppress(TooLargeError), budget(WORK // 10):
            there = vector.map(network.at_pose)
            if not any(has_long_numbers(part) for _, part in there):
                return network.simplifier.tree(there)
        return None

    found, centre = {}, location.centre
    if geometry.free.shape[1] < 3:
        chord = model.points.chord(model.origin, centre.point) + centre.offset
        literal = formula(chord) if centre.lines or not centre.offset else None
        where = value(location.position, length)
        found["centre"] = Result(
            t.Chord(model.origin, network.centre_name, True), literal, where, LENGTH, basis
        )
    first = "normal" if network.kind.takes("normal") else "axis"
    for index, (name, vector) in location.axes.items():
        key, along = (first, "axis", "locked_axis")[index], geometry.axes[index]
        if name:
            along = network.analysis.vector(vector, network.at)
        direction = value(along / np.linalg.norm(along), 1.0)
        label = t.Name(key if name else "uvw"[index])
        is_unit = isinstance(name, t.UnitVector)
        literal = name if is_unit or not name else t.Quotient(name, t.Call("norm", (name,)))
        found[key] = Result(label, literal, direction, PURE, basis)
    if geometry.lead:
        pitch = network.simplifier.tree(network.lead * 2 * PI) if location.lead else None
        size = 2 * np.pi * float(geometry.lead) * length if network.is_sized else None
        hand = Message("right-hand") if geometry.lead > 0 else Message("left-hand")
        found["pitch"] = Result(t.Name("pitch"), pitch, size, LENGTH, remark=hand)
    return found


def _says_more(place: Result) -> bool:
    """Whether it adds to the sentence that names the joint."""
    if isinstance(place.formula, t.UnitVector):
        return place.value is not None and place.formula.basis != place.basis
    return place.formula != t.ZERO


def _place_json(result: Result) -> dict[str, Any]:
    return {"formula": result.formula and plain(result.formula), "value": result.value}


def _torsor_json(torsor: Torsor) -> dict[str, Any]:
    return {
        "title": torsor.title,
        "point": torsor.point,
        "basis": torsor.basis,
        "resultant": list(map(plain, torsor.resultant)),
        "moment": list(map(plain, torsor.moment)),
    }
