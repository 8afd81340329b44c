"""What joins two solids: its kind, its freedoms, and the wrenches that it transmits."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from mechsolve.algebra.expr import ONE, ZERO, Expr
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.vectors import Vec
from mechsolve.dimensions import FORCE, TORQUE, Dimension
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message, Verbatim, Words, current_language
from mechsolve.model.joints.resistance import Resistance

_NULL = Vec()
_PERFECT = Resistance()


class JointTitle(Message):
    """The name of a kind of joint in the reader's language. Its row holds both names."""

    __slots__ = ()

    def __init__(self, english: str, french: str) -> None:
        super().__init__("{english}", english=english, french=french)

    def translated(self) -> str:
        return "{french}" if current_language() == "fr" else "{english}"


@dataclass(frozen=True)
class JointType:
    """A kind of joint: one row of the table in `joint_types`.

    In the joint's own basis, x is its axis or normal, and y its second axis if it has one.
    """

    names: tuple[str, ...]  # French first, English last
    keys: str  # those followed by `?` may be left out
    turns: int = 0  # how many rotations it leaves free
    slides: str = ""  # along which axes
    transmits: str = ""  # among the forces XYZ and the moments LMN
    is_transmission: bool = False  # then its freedoms are those that other joints leave

    @property
    def name(self) -> str:
        return self.names[0]

    @property
    def called(self) -> Message:
        """As the subject of an error: `a pivot`. Files mostly use the French name."""
        if self.name[0] in "ae":
            return Message("an {joint}", joint=self.name)
        return Message("a {joint}", joint=self.name)

    @property
    def english(self) -> str:
        return self.names[-1]

    @property
    def title(self) -> Message:
        """`revolute` in English and `pivot` in French."""
        return JointTitle(self.english, self.name)

    @property
    def freedoms(self) -> int:
        """Its number of degrees of freedom."""
        return 6 - len(self.transmits)

    @property
    def is_guided_across(self) -> bool:
        """Whether its y is an `axis` of the first solid, square to the `normal` that is its x."""
        return self.turns < 2 and self.takes("normal") and self.takes("axis")

    @property
    def is_bearing(self) -> bool:
        """Whether it turns about one line that is fixed in both solids."""
        return self.turns == 1 and self.slides in ("", "x")

    @property
    def driving_efforts(self) -> tuple[Dimension, ...]:
        """What its actuators apply: a torque, a force, or both if it turns and slides freely."""
        if self.is_bearing and self.freedoms == 2:
            return FORCE, TORQUE
        return (TORQUE if self.turns else FORCE,)

    def takes(self, key: str) -> bool:
        """Whether the file may give this key to such a joint."""
        return key in self.keys.replace("?", "").split()


class Wrench(NamedTuple):
    """A force at `offset` from `point`, and a torque, that the solid `by` applies to `on`."""

    by: str
    on: str
    point: str
    force: Vec = _NULL
    torque: Vec = _NULL
    offset: Vec = _NULL


class Freedom(NamedTuple):
    """`solids[1]` turns about, or slides along, `direction` by `amount`, seen from `solids[0]`."""

    solids: tuple[str, str]
    turns: bool
    direction: Vec
    amount: Expr

    def wrench(self, point: str, size: Expr = ONE) -> Wrench:
        """The torque, or the force at a point, whose power is `size` times the freedom's rate."""
        along = self.direction * size
        if self.turns:
            return Wrench(*self.solids, point, torque=along)
        return Wrench(*self.solids, point, force=along)


@dataclass(frozen=True)
class Variable:
    """A joint coordinate: an angle or a distance."""

    name: str
    turns: bool
    named: bool  # by the file
    freedom: Freedom | None = None  # what it measures, if it is named
    bases: tuple[str, str] | None = None  # between which a single turn is measured


@dataclass(frozen=True, eq=False)
class Connection:
    """An entry of the file's `joints`: a `Joint`, or a `Transmission`."""

    kind: JointType
    solids: tuple[str, str]
    points: tuple[str, ...]  # one of each solid, if it has any; the last is the centre
    place: str
    axes: tuple[Tree, ...] = field(default=(), kw_only=True)  # as the file writes them
    resistance: Resistance = field(default=_PERFECT, kw_only=True)
    label: str = field(default="", kw_only=True)  # its `name` in the file

    @property
    def title(self) -> Words:
        """Its type, after its label if it has one."""
        kind = self.kind.title
        return Verbatim("{label} ({kind})", label=self.label, kind=kind) if self.label else kind

    @property
    def centre(self) -> str:
        return self.points[-1]

    @property
    def touched(self) -> frozenset[str]:
        """The solids that it acts on: its own two, and those that hold a cable's pulleys."""
        return frozenset(self.solids)

    @property
    def one_sided(self) -> bool:
        """Whether it is a cam or a cable, whose one effort can't change sign in a real machine."""
        return False

    def other(self, solid: str) -> str:
        """The solid at its other end."""
        return self.solids[1] if solid == self.solids[0] else self.solids[0]

    @property
    def description(self) -> Message:
        """As a sentence names it: `the pivot between 0 and 1`."""
        return Message(
            "the {joint} between {first} and {second}",
            joint=self.kind.name,
            first=self.solids[0],
            second=self.solids[1],
        )

    def __str__(self) -> str:
        return str(self.description)


@dataclass(frozen=True, eq=False)
class Joint(Connection):
    """A standard joint: the turns and slides that it leaves free between its solids."""

    triad: tuple[Vec, ...] = ()  # the joint's own x, y and z
    frame: Frame | None = None  # the basis that its action is written in
    freedoms: tuple[Freedom, ...] = ()  # but for the turns of an unnamed ball in a loop
    lead: Expr = ZERO  # a screw's advance per radian
    radius: Expr = ZERO  # of the sphere or the cylinder of a contact
    actuated: tuple[tuple[str, Freedom], ...] = ()  # each actuator's name, and what it drives

    def moves_with(self, variable: str) -> bool:
        """Whether one of its freedoms depends on that variable."""
        return any(variable in freedom.amount.symbols for freedom in self.freedoms)


class Actuator(NamedTuple):
    """A motor or a ram: the effort that a joint's first solid applies along one of its freedoms."""

    joint: Joint
    freedom: Freedom
