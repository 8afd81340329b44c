"""The torsors of an equivalent joint, and how they come from joints in series or in parallel."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import evaluate, substitute
from mechsolve.algebra.expr import PI, ZERO, Expr, symbol, total
from mechsolve.algebra.rounding import has_long_numbers, rounded
from mechsolve.algebra.vectors import Vec, in_frame, unit
from mechsolve.explain.joint_wording import located_joint
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message, Verbatim, Words, joined
from mechsolve.model.geometry.series_parallel import in_parallel, in_series
from mechsolve.model.joints.joint import Joint, JointType
from mechsolve.model.joints.joint_types import type_named
from mechsolve.model.joints.resisting_efforts import LETTERS
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.dynamics.equivalent_joint import AllowedMotions
from mechsolve.numeric.dynamics.joint_location import JointLocation, NamedPlace, are_along
from mechsolve.numeric.dynamics.mobility import MobilityAnalysis
from mechsolve.numeric.state import State
from mechsolve.problem.literal_results import LONGEST_EFFORT, WORK
from mechsolve.results.answer import ActionPair, Item, Step, Torsor
from mechsolve.symbolic.forms.simplifier import Simplifier
from mechsolve.tolerances import HALF_DIGITS, NEGLIGIBLE

RATES = tuple(f"{rate}_{axis}" for rate in ("omega", "v") for axis in "xyz")
_NULL = Vec()


class Screw(NamedTuple):
    """One unknown of a torsor, with the resultant and the moment at `place` that it multiplies."""

    name: str
    resultant: Vec
    moment: Vec
    place: NamedPlace


class Network:
    """Some joints between two solids at a pose, and the one joint that they amount to."""

    def __init__(
        self, analysis: MobilityAnalysis, joints: Sequence[Joint], pair: tuple[str, str], at: State
    ) -> None:
        self.analysis, self.model, self.at = analysis, analysis.model, at
        self.joints, self.pair = joints, pair
        self.motion = AllowedMotions(analysis, joints, pair, at)
        self.location = JointLocation(analysis, self.motion)
        self.kind = type_named(self.motion.name) if self.motion.name else None
        self.simplifier, self._space = Simplifier(self.model), ExactEvaluator(self.model)

    @cached_property
    def is_sized(self) -> bool:
        """Whether the joints are placed by values of the file, and not by stand-ins."""
        model = self.model
        vectors = [model.points.chord(model.origin, j.centre) for j in self.joints]
        vectors += [j.triad[0] * (j.lead or 1) for j in self.joints]
        vectors.append(model.points.chord(model.origin, self.location.centre.point))
        nodes = [node for v in vectors for node in self.analysis.system.quantities.of_vector(v)]
        needs, closure = set(Program(nodes).needs), self.analysis.system
        if needs & set(closure.unknowns):
            needs.update(closure.graph.names([row.node for row in closure.rows]))
        return needs.isdisjoint(model.parameters.empty)

    @cached_property
    def centre_name(self) -> str:
        """The centre's own name, or one that the file does not use."""
        centre, taken = self.location.centre, self.model.scope.points
        names = (f"I{number or ''}" for number in count())
        return next(name for name in names if name not in taken) if centre.offset else centre.point

    @cached_property
    def lead(self) -> Expr:
        """A screw's advance per radian: a joint's, or else its value, or else a new name."""
        if self.location.lead is not None:
            return self.location.lead
        assert self.motion.geometry
        pitch = 2 * np.pi * self.motion.geometry.lead * self.analysis.system.length
        return (rounded(pitch) if self.is_sized else symbol("p_eq")) / (2 * PI)

    @property
    def described(self) -> Message:
        """The joint and where it is: `revolute, of axis (O, x0)`."""
        if self.kind is None:
            return Message("no standard joint")
        axes = [each.name or t.Name("uvw"[i]) for i, each in self.location.axes.items()]
        return located_joint(self.kind, self.centre_name, axes)

    # The usual form of a standard joint.

    @cached_property
    def _triad(self) -> list[Vec]:
        """The equivalent joint's own x, y and z."""
        model, location = self.model, self.location
        if location.basis:
            return [unit(model.frames[location.basis[0]], rank) for rank in location.basis[1]]
        (index, first), *others = ((i, each.vector) for i, each in location.axes.items())
        options = [vector for _, vector in others] + [model.plane] * (model.plane is not None)
        options += [first.cross(unit(model.frames[model.ground], i)) for i in (2, 0)]
        products = self.analysis.vectors([first.cross(each or _NULL) for each in options], self.at)
        sizes = np.linalg.norm(products, axis=1)
        second = options[int((sizes > HALF_DIGITS * sizes.max()).argmax())] or _NULL
        u, v = (each * self._space.norm(each) ** -1 for each in (first, second))
        return [[u, v, u.cross(v)][(rank - index) % 3] for rank in range(3)]

    def _usual_form(
        self, kind: JointType, triad: Sequence[Vec], lead: Expr, of_motion: bool
    ) -> Iterator[tuple[int, Vec, Vec]]:
        """Each unknown of a standard joint: its rank among the six, its resultant and its moment.

        A joint moves along what it does not transmit. A screw's thrust comes with a torque, and its
        turn with an advance.
        """
        plane = self.model.plane
        for rank, letter in enumerate(LETTERS):
            axis, is_resultant = triad[rank % 3], (rank < 3) != of_motion
            transmitted = letter in kind.transmits
            if plane is not None:
                normal = self.analysis.vector(plane)
                if are_along(self.analysis.vector(axis, self.at), normal) != (rank >= 3):
                    continue
            if transmitted != of_motion:
                tied = axis * (lead if of_motion else -lead) if rank % 3 == 0 else _NULL
                parts = (axis, tied) if is_resultant else (_NULL, axis)
                yield rank % 3 + 3 * (not is_resultant), *parts

    def screws(self, of_motion: bool, suffix: str, basis: str) -> list[Screw] | None:
        """The unknowns of the kinematic or the action torsor, unless they can't be told."""
        if len(self.joints) == 1:
            (joint,) = self.joints
            place = NamedPlace(joint.centre, _NULL)
            if not of_motion:
                unknowns = self.analysis.wrenches.unknowns
                return [
                    Screw(each.name, *self._space.wrench(each, self.pair[1:], joint.centre), place)
                    for each in unknowns
                    if each.joint is joint
                ]
            kind, triad, lead = joint.kind, list(joint.triad), joint.lead
            if kind.turns == 3 and not kind.slides:  # a ball has the same form in every basis
                triad = [unit(self.model.frames[basis], index) for index in range(3)]
        elif self.kind and self.is_located:
            kind, triad, lead, place = self.kind, self._triad, self.lead, self.location.centre
        else:
            return self._numeric_screws(of_motion, suffix, basis) if self.has_numbers else None
        frame = self.model.frames[basis]
        axes = self.analysis.vectors([unit(frame, index) for index in range(3)], self.at)
        own = self.analysis.vectors(triad, self.at)
        ranks = [int(np.abs(axes @ each).argmax()) for each in own]
        ranks = ranks if len(set(ranks)) == 3 else [0, 1, 2]
        names = RATES if of_motion else LETTERS
        return [
            Screw(names[rank - rank % 3 + ranks[rank % 3]] + suffix, resultant, moment, place)
            for rank, resultant, moment in self._usual_form(kind, triad, lead, of_motion)
        ]

    def _numeric_screws(self, of_motion: bool, suffix: str, basis: str) -> list[Screw]:
        frame, names = self.model.frames[basis], RATES if of_motion else LETTERS
        return [
            Screw(
                names[index] + suffix,
                in_frame(frame, map(rounded, each[:3])),
                in_frame(frame, map(rounded, each[3:])),
                self.location.centre,
            )
            for index, each in self.location.components(basis, of_motion).items()
        ]

    def numeric_torsor(self, of_motion: bool, basis: str) -> Torsor:
        """At the centre and in SI, as multiples of its first independent components."""
        names, free = RATES if of_motion else LETTERS, self.location.components(basis, of_motion)
        rows = (
            total(symbol(names[i]) * rounded(c[row]) for i, c in free.items()) for row in range(6)
        )
        trees = list(map(self.simplifier.write, rows))
        title = Message("{title} in numbers", title=self.title(of_motion))
        return Torsor(title, self.centre_name, basis, trees[:3], trees[3:])

    @property
    def has_numbers(self) -> bool:
        """Whether its motions are known in numbers at the pose asked for."""
        return self.is_sized and self.motion.pose is self.at

    @property
    def is_located(self) -> bool:
        """Whether its centre and its axes are known, by their names or by true numbers."""
        centre, axes = self.location.centre, self.location.axes.values()
        named = (centre.lines or not centre.offset) and all(each.name for each in axes)
        return bool(named) or self.has_numbers

    def title(self, of_motion: bool) -> Message:
        first, second = self.pair
        if of_motion:
            return Message("motion of {solid}/{ref}", solid=second, ref=first)
        return Message("action {pair}", pair=ActionPair(first, second))

    def torsor(self, of_motion: bool) -> Torsor | None:
        """The usual form of a standard joint; for another, the sum that gives it, if any."""
        if self.kind is None:
            members, are_in_series = self.members
            found = self._sum(members, of_motion) if are_in_series == of_motion else []
            return found[-1] if found and isinstance(found[-1], Torsor) else None
        basis, ranks = self.location.basis or ("(u, v, w)", [0, 1, 2])
        names = RATES if of_motion else LETTERS
        columns = [ZERO] * 6
        for rank, _, moment in self._usual_form(self.kind, self._triad, self.lead, of_motion):
            index = rank - rank % 3 + ranks[rank % 3]
            columns[index] = symbol(names[index] + "_eq" * (not of_motion))
            if rank == 0 and moment:
                columns[index + 3] = columns[index] * (self.lead if of_motion else -self.lead)
        trees = list(map(self.simplifier.tree, columns))
        return Torsor(self.title(of_motion), self.centre_name, basis, trees[:3], trees[3:])

    # The working.

    @cached_property
    def members(self) -> tuple[list[Network], bool]:
        """Its parts, and whether they are in series rather than in parallel. There may be none."""
        first, second = self.pair
        parts = [(first, each, second) for each in in_parallel(self.joints, first, second)]
        if are_in_series := len(parts) == 1:
            parts = in_series(self.joints, first, second)
        if len(parts) == 1:
            return [], False
        return [
            Network(self.analysis, each, (a, b), self.at) for a, each, b in parts
        ], are_in_series

    def at_pose(self, expr: Expr) -> Expr:
        """Without the variables that are zero or as drawn, if they have no name or can't move."""
        model, system = self.model, self.analysis.system
        names = sorted(expr.symbols & model.moving) if self.motion.pose is self.at else []
        program = Program([system.quantities.name(name) for name in names])
        known = {}
        for name, here, nearby in zip(
            names, program(self.at), program(self.analysis.pose), strict=True
        ):
            exact = (model.drawn or {}).get(name, ZERO)
            values = [here, nearby] if name in model.named else [here]
            gap = np.abs(np.subtract(values, evaluate(exact, system.known))).max()
            if gap < HALF_DIGITS * system.scale(name):
                known[name] = exact
        with suppress(ZeroDivisionError):
            return substitute(expr, known)
        return expr

    def _written(self, title: Words, screws: list[Screw], basis: str, valued: bool) -> Torsor:
        """Moved to the centre by Varignon's formula, M(B) = M(A) + BA ∧ R."""
        centre, frame = self.location.centre, self.model.frames[basis]
        rows = []
        for name, resultant, moment, place in screws:
            arm = self.model.points.chord(centre.point, place.point) + place.offset - centre.offset
            parts = (resultant, moment + arm.cross(resultant))
            scalars = [self.at_pose(c) for part in parts for c in part.components(frame)]
            if valued or any(map(has_long_numbers, scalars)):
                scalars = self._valued(parts, basis)
            rows.append([symbol(name) * c for c in scalars])
        trees = [self.simplifier.tree(total(row[index] for row in rows)) for index in range(6)]
        if max(map(t.length, trees)) > LONGEST_EFFORT:
            raise TooLargeError
        return Torsor(title, self.centre_name, basis, trees[:3], trees[3:])

    def _valued(self, parts: tuple[Vec, Vec], basis: str) -> list[Expr]:
        """The six components at the pose, where exact ones are unknown or too long."""
        if not self.has_numbers:
            raise TooLargeError
        axes = [unit(self.model.frames[basis], index) for index in range(3)]
        vectors = self.analysis.vectors([*parts, *axes], self.at)
        values = (vectors[:2] @ vectors[2:].T).ravel()
        least = NEGLIGIBLE * np.repeat([1.0, self.analysis.system.length], 3)
        return list(map(rounded, np.where(np.abs(values) > least, values, 0.0)))

    def _label(self) -> Message:
        if len(self.joints) > 1:
            solids = dict.fromkeys(s for j in self.joints for s in j.solids if s not in self.pair)
            name = self.kind.title if self.kind else Message("no standard joint")
            if solids:
                return Message("{kind} through {solids}", kind=name, solids=", ".join(solids))
            return Verbatim("{kind} {solids}", kind=name, solids="-".join(self.pair))
        (joint,) = self.joints
        pair = "-".join(joint.solids)
        return Verbatim("{kind} {pair} ({at})", kind=joint.kind.title, pair=pair, at=joint.centre)

    def _sum(self, members: list[Network], of_motion: bool) -> list[Item]:
        """The torsor of each member at the centre, then their sum."""
        basis = self.location.basis[0] if self.location.basis else self.pair[0]
        found: list[Item] = []
        whole: list[Screw] = []
        valued = any(len(each.joints) > 1 and each.kind is None for each in members)
        try:
            with budget(WORK // 5):
                for number, member in enumerate(members, 1):
                    pair = "".join(reversed(member.pair))
                    suffix = (
                        (pair if pair.isdigit() else str(number)) if of_motion else f"_eq{number}"
                    )
                    screws = member.screws(of_motion, suffix, basis)
                    if screws is None or not self.is_located:
                        raise TooLargeError
                    title = joined(", ", [member._label(), member.title(of_motion)])
                    found.append(self._written(title, screws, basis, valued))
                    whole += screws
                return (
                    [*found, self._written(self.title(of_motion), whole, basis, valued)]
                    if found
                    else []
                )
        except TooLargeError:
            return [Step(Message("The sum has no short form with these sizes."))]

    def working(self) -> Iterator[Item]:
        """From the innermost joints outward: in series motions add up, in parallel actions do."""
        members, are_in_series = self.members
        for member in members:
            yield from member.working()
        if len(self.joints) == 1:
            return
        first, second = self.pair
        joints = joined("; ", [member._label() for member in members])
        if not members:
            text = Message(
                "Between {first} and {second} the joints are neither in series nor in parallel. "
                "The motions are those that satisfy the kinematic closure of every loop.",
                first=first,
                second=second,
            )
        elif are_in_series:
            text = Message(
                "Between {first} and {second}, in series: {joints}. Their kinematic torsors add "
                "up, at one point and in one basis; the last one is the sum.",
                first=first,
                second=second,
                joints=joints,
            )
        else:
            text = Message(
                "Between {first} and {second}, in parallel: {joints}. Their action torsors add "
                "up, at one point and in one basis; the last one is the sum.",
                first=first,
                second=second,
                joints=joints,
            )
        yield Step(text)
        yield from self._sum(members, are_in_series)
        size = 6 if self.model.plane is None else 3
        yield Step(
            Message(
                "Independent components: {freedoms} in the motion, {efforts} in the action. "
                "Between {first} and {second}: {joint}.",
                freedoms=self.motion.freedoms,
                efforts=size - self.motion.freedoms,
                joint=self.described,
                first=first,
                second=second,
            )
        )
