"""What every transmission has to say: how it is read, its law and its efforts."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple, Self

from mechsolve.algebra.expr import Expr, total
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.description.entry_records import JointRecord
from mechsolve.dimensions import Dimension
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text
from mechsolve.model.formulas.parameters import Parameters, read_constant
from mechsolve.model.formulas.scope import Scope
from mechsolve.model.geometry.equations import ScalarConstraint, StatedConstraint
from mechsolve.model.geometry.point_graph import PointGraph
from mechsolve.model.joints.joint import Connection, Joint, JointType, Variable, Wrench
from mechsolve.model.joints.resistance import read_resistance


@dataclass(frozen=True, eq=False)
class Framework:
    """The mechanism without its transmissions, on which they are then fitted."""

    scope: Scope
    parameters: Parameters
    frames: Mapping[str, Frame]
    points: PointGraph
    fixed: Mapping[str, Mapping[str, Vec]]  # solid -> its points
    owner: Mapping[str, str]  # point -> its own solid
    joints: list[Joint]
    variables: Mapping[str, Variable]

    @property
    def ground(self) -> str:
        return self.scope.solids[0]

    def constant(self, text: Text, dimension: Dimension) -> Expr:
        """A size of the file, which may use the parameters."""
        return read_constant(text, dimension, self.scope, self.parameters)

    def positive(self, text: Text, dimension: Dimension) -> Expr:
        """The same, refused unless it is positive."""
        expr = self.constant(text, dimension)
        if (value := self.parameters.value(expr)) is not None and value <= 0:
            raise InputError(
                Message("`{text}` has to be positive, but is {value:g}", text=text, value=value),
                text.place,
            )
        return expr


class UnitEffort(NamedTuple):
    """One unknown effort of a transmission: what it applies when it is worth 1.

    With `of_previous`, it is no unknown: it is that factor times the size of the effort before it.
    """

    letter: str
    wrenches: tuple[Wrench, ...]
    of_previous: Expr | None = None


@dataclass(frozen=True, eq=False)
class Transmission(Connection, ABC):
    """A law between the motions of two solids, and the efforts that keep it."""

    names: ClassVar[tuple[str, ...]]  # French first, English last
    keys: ClassVar[str]  # as in `JointType`
    holds_points: ClassVar[bool] = False  # whether its points are fixed in its two solids

    framework: Framework

    @classmethod
    @abstractmethod
    def read(cls, record: JointRecord, kind: JointType, framework: Framework) -> Self:
        """The transmission that a record of the file describes."""

    @abstractmethod
    def law(self) -> ScalarConstraint | StatedConstraint:
        """The equation that it imposes on the motion."""

    @abstractmethod
    def efforts(self) -> Iterator[UnitEffort]:
        """The efforts that keep its law. Together they do no work in a motion that obeys it."""

    def unlocated_bearings(self) -> list[Joint]:
        """The joints that it loads in a way that the file does not give."""
        return []

    def loss(self) -> Wrench:
        """The unit force or torque that stands for its losses, on one of the motions that it ties.

        Only those that take an `efficiency` have one.
        """
        raise NotImplementedError

    def taken_by(self, wrenches: tuple[Wrench, ...]) -> Expr:
        """The effort that these wrenches take from the motion that `loss` acts on."""
        loss, parts = self.loss(), []
        for each in wrenches:
            arm = self.framework.points.chord(loss.point, each.point) + each.offset
            moment = each.torque + arm.cross(each.force)
            given = each.force.dot(loss.force) + moment.dot(loss.torque)
            parts.append(given * ((each.by == loss.on) - (each.on == loss.on)))
        return tidy(total(parts))

    @classmethod
    def placed(
        cls, record: JointRecord, kind: JointType, framework: Framework, **fields: Any
    ) -> Self:
        """An instance between the solids and at the points of a record."""
        solids = str(record.solids[0]), str(record.solids[1])
        points = (str(record.at[0]), str(record.at[-1])) if record.at else ()
        resistance = read_resistance(record, False, False, framework.scope, framework.parameters)
        return cls(kind, solids, points, record.place, framework, resistance=resistance, **fields)

    def scalar_law(self, zero: Expr) -> ScalarConstraint:
        """A law between the joints' variables, given as what has to be zero."""
        return ScalarConstraint(zero, "-".join(self.solids), self.place)

    def stated_law(self, relation: Relation) -> StatedConstraint:
        """A law in the formula language, which may hold vectors and velocities."""
        return StatedConstraint(relation, Text(plain(relation), self.place))
