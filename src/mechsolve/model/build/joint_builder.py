"""Builds a joint of the file as a sequence of elementary turns and slides."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from mechsolve.algebra.expr import PI, ZERO, Expr, symbol, total
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.vectors import Vec, unit, vector_sum
from mechsolve.dimensions import ANGLE, LENGTH
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text
from mechsolve.model.build.joint_specification import JointSpecification
from mechsolve.model.build.layout import Layout
from mechsolve.model.build.names import Namer
from mechsolve.model.build.orientation import Orientation, Rotation
from mechsolve.model.build.plane_joints import own_triad
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.model.geometry.directions import parallel
from mechsolve.model.geometry.equations import ScalarConstraint
from mechsolve.model.geometry.rotations import (
    Alignment,
    RotationSequence,
    applied,
    inverse,
    rewritten,
)
from mechsolve.model.joints.joint import Freedom, Joint, Variable
from mechsolve.model.joints.resistance import read_resistance

_STEMS = {0: (), 1: ("theta",), 2: ("psi", "theta"), 3: ("psi", "theta", "phi")}


class JointBuilder:
    """Builds one joint: `rotations` orient the bases, and `finish` takes that orientation."""

    def __init__(
        self, specification: JointSpecification, layout: Layout, namer: Namer, in_loop: bool
    ) -> None:
        self._specification, self._layout, self._namer = specification, layout, namer
        record, kind = specification.record, specification.kind
        self._ids = specification.solids[::-1]
        self._turns, self._slides = specification.motions
        self._measured = (
            str(record.from_ or specification.bases[0]),
            str(record.to or specification.bases[1]),
        )
        named = [record.angle] if record.angle else record.angles
        if named and len(named) != self._turns:
            cause = Message(
                "{joint} has {expected} angles, not {found}",
                joint=kind.called,
                expected=kind.turns,
                found=len(named),
            )
            raise InputError(cause, named[0].place)
        self._own_angle = self._measured == specification.bases
        self.angles = [str(name) for name in named if self._own_angle] or [
            namer.invent(stem, *self._ids) for stem in _STEMS[self._turns]
        ]
        self._named = list(map(str, named))
        self._axes = self._axes_of_turns()
        self._pieces = [
            axis.turn(symbol(n)) for axis, n in zip(self._axes, self.angles, strict=True)
        ]
        if self._turns == 2:
            self._cross_axes()
        word = tuple(turn for piece in self._pieces for turn in piece)
        ball = self._turns == 3 and not named
        self._rotation = Rotation(*specification.bases, word, record.place, in_loop, ball)

    def rotations(self) -> Iterator[Rotation]:
        """The joint's own rotation, then that of an angle measured from a third solid."""
        yield self._rotation
        if self._named and not self._own_angle:
            word = self._third_axis().turn(symbol(self._named[0]))
            yield Rotation(*self._measured, word, self._specification.record.place)

    def _axes_of_turns(self) -> list[Alignment]:
        specification = self._specification
        if specification.plane_normal and specification.kind.turns > 1:
            return [specification.plane_normal][: self._turns]
        return self._sequence() if self._turns == 3 else specification.alignments[: self._turns]

    def _third_axis(self) -> Alignment:
        """The axis, in the two bases between which the file measures the angle."""
        place = self._specification.record.given.get("from") or self._specification.record.place
        start, end = (
            self._layout.shared_axis(self._specification, Text(b, place)) for b in self._measured
        )
        if start != end:
            first, second = self._measured
            raise InputError(
                Message(
                    "the axis does not have the same components in {first} and {second}",
                    first=first,
                    second=second,
                ),
                place,
            )
        return start

    def _sequence(self) -> list[Alignment]:
        """The three axes of a ball's Euler angles."""
        typed = self._specification.record.sequence or Text("zxz")
        letters = re.sub(r"[\s,'-]", "", typed.lower())
        if not re.fullmatch("[xyz]{3}", letters) or letters[1] in (letters[0], letters[2]):
            cause = Message(
                "`{typed}` is no sequence: give three axes such as `zxz` or `zyx`, never "
                "the same twice in a row",
                typed=typed,
            )
            raise InputError(cause, typed.place)
        return [Alignment((), "xyz".index(letter), 1) for letter in letters]

    def _cross_axes(self) -> None:
        """Check the two axes of a joint that turns twice, and line them up if it takes a turn."""
        specification = self._specification
        first, second = specification.components
        if specification.record.axes:
            if parallel(first, second):
                cause = Message(
                    "with the bases lined up, the two axes of this cardan are parallel: take "
                    "two such as `[y1, z2]`"
                )
                raise InputError(cause, specification.record.given["axes"])
        elif not self._layout.parameters.is_null(
            total(a * b for a, b in zip(first, second, strict=True))
        ):
            # A cylinder lies on its plane, though its axis is across it when the bases line up.
            normal, axis = self._axes
            lean: RotationSequence = (
                (((normal.axis + 1) % 3, PI / 2),) if normal.axis == axis.axis else ()
            )
            self._pieces[0] += (*normal.word, *lean, *inverse(axis.word))

    def finish(
        self, orientation: Orientation
    ) -> tuple[Joint, Vec, list[Variable], list[ScalarConstraint]]:
        """The joint, the vector between its two points, its named variables and its equations."""
        specification, frames = self._specification, orientation.frames
        record, kind = specification.record, specification.kind
        first, second = (frames[basis] for basis in specification.bases)
        triad, to_own_basis = self._own_basis(first)
        joint = Joint(
            kind,
            specification.solids,
            specification.points,
            record.place,
            triad,
            axes=tuple(specification.trees),
        )
        turns = []
        middle = first
        if self._rotation in orientation.used or not self._rotation.ball:
            if self._turns > 1:
                middle = applied(first, rewritten(self._pieces[0], orientation.replaced))
            holders = [first, second] if self._turns == 2 else [first, middle, second]
            for axis, name, frame in zip(self._axes, self.angles, holders, strict=False):
                amount = orientation.settled(symbol(name))
                turns.append(Freedom(specification.solids, True, axis.triad(frame)[0], amount))
        radius = self._constant(record.radius if record.normal else None)
        lead, amounts, scalar_constraints = self._amounts(turns)
        slides = [
            Freedom(specification.solids, False, triad["xyz".index(letter)], amount)
            for letter, amount in zip(self._slides, amounts, strict=True)
        ]
        chord = vector_sum([triad[0] * radius, *(s.direction * s.amount for s in slides)])
        if kind.turns == 2:
            ends = zip(specification.alignments, (first, second), strict=True)
            x, y = (axis.triad(frame)[0] for axis, frame in ends)
            triad = (x, y, x.cross(y))
        layout = self._layout
        driven = (*slides, *turns) if len(kind.driving_efforts) == 2 else (*turns, *slides)
        # A shaft's angle is no freedom of its sphere-cylinder alone, which still turns freely.
        is_shaft = kind.turns > self._turns and not specification.in_plane
        joint = replace(
            joint,
            triad=triad,
            frame=applied(middle if kind.turns == 2 else first, to_own_basis),
            freedoms=(*slides,) if is_shaft else (*turns, *slides),
            lead=lead,
            radius=radius,
            resistance=read_resistance(
                record, bool(self._turns), bool(self._slides), layout.scope, layout.parameters
            ),
            actuated=tuple(zip(map(str, record.actuator), driven, strict=False)),
        )
        return joint, chord, self._variables(orientation, turns, slides), scalar_constraints

    def _own_basis(self, frame: Frame) -> tuple[tuple[Vec, ...], RotationSequence]:
        """The joint's x, y and z, and the turns from `frame` to a basis that they are along."""
        kind, axes = self._specification.kind, self._specification.alignments
        word = axes[1 if kind.is_guided_across else 0].word if axes else ()
        return own_triad(kind, axes, frame), word

    def _constant(self, text: Text | None) -> Expr:
        layout = self._layout
        return read_constant(text, LENGTH, layout.scope, layout.parameters) if text else ZERO

    def _amounts(self, turns: list[Freedom]) -> tuple[Expr, list[Expr], list[ScalarConstraint]]:
        """A screw's advance per radian, the length of each slide, and the screw's equation."""
        record, slides = self._specification.record, self._slides
        named = [symbol(str(name)) for name in filter(None, (record.distance, *record.distances))]
        if not record.pitch:
            stems = ("u", "v") if len(slides) == 2 else ("lambda",) * len(slides)
            invented = (symbol(self._namer.invent(s, *self._ids, turns=False)) for s in stems)
            return ZERO, named or list(invented), []
        scope = self._layout.scope
        lead = self._constant(record.pitch) * (-1 if record.hand == "left" else 1)
        unit_of_pitch = scope.kind(scope.scalar(record.pitch)).dimension
        if not (unit_of_pitch and unit_of_pitch.rad == -ANGLE.rad):
            lead = lead / (PI * 2)
        if self._layout.parameters.is_null(lead):
            raise InputError(
                Message("a screw's pitch can't be zero: that is a pivot"), record.pitch.place
            )
        advance = self._constant(record.offset) + lead * turns[0].amount
        label = "-".join(self._specification.solids)
        return (
            lead,
            named or [advance],
            [ScalarConstraint(n - advance, label, record.place) for n in named],
        )

    def _variables(
        self, orientation: Orientation, turns: list[Freedom], slides: list[Freedom]
    ) -> list[Variable]:
        record = self._specification.record
        bases = self._measured if len(self._named) == 1 else None
        if self._named and not self._own_angle:
            start, end = map(self._layout.solid_of, self._measured)
            axis = self._third_axis()
            direction = unit(applied(orientation.frames[self._measured[0]], axis.word), axis.axis)
            turns = [Freedom((start, end), True, direction * axis.sign, symbol(self._named[0]))]
        distances = map(str, filter(None, (record.distance, *record.distances)))
        return [
            *(Variable(n, True, True, f, bases) for n, f in zip(self._named, turns, strict=False)),
            *(Variable(n, False, True, f) for n, f in zip(distances, slides, strict=False)),
        ]
