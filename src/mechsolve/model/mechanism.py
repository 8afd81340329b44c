"""The model of a mechanism: what a file means, before anything is asked of it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property

from mechsolve.algebra.expr import Expr
from mechsolve.algebra.frames import Frame
from mechsolve.algebra.vectors import Vec
from mechsolve.description.entry_records import JointRecord
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Derivative, Name, Quantity, Tree, walk
from mechsolve.messages.catalogue import Message, Verbatim, Words
from mechsolve.messages.errors import InputError, place_of, placed
from mechsolve.model.formulas.declared_names import COUNTS
from mechsolve.model.formulas.parameters import Parameters
from mechsolve.model.formulas.scope import Scope
from mechsolve.model.geometry.equations import (
    OrientationClosure,
    ScalarConstraint,
    StatedConstraint,
)
from mechsolve.model.geometry.point_graph import Loop, PointGraph
from mechsolve.model.geometry.topology import SpanningTree
from mechsolve.model.inertia import InertiaTensor
from mechsolve.model.joints.joint import Actuator, Connection, Joint, Variable
from mechsolve.model.joints.transmissions.base import Transmission
from mechsolve.model.shapes import Shape
from mechsolve.quantities import Subject


@dataclass(frozen=True)
class Mass:
    """An entry of the file's `masses`: a mass in kg, its centre and its inertia.

    What the file leaves out is held by symbols that have no value. A result that depends on one of
    them is refused.
    """

    solid: str
    mass: Expr
    point: str
    offset: Vec  # from the point to the centre of mass
    inertia: InertiaTensor  # about the centre of mass
    place: str = ""
    unknown_centre: tuple[str, ...] = ()  # the components of `offset`
    unknown_moments: tuple[str, ...] = ()  # about the axes across that of `inertia: J`
    lone_axis: Vec | None = None  # that of `inertia: J`
    about: str | None = None  # where the file gives the inertia, if not at the centre
    is_weightless: bool = False  # the file gives an inertia and no mass
    shape: Shape | None = None
    is_hole: bool = False  # then its mass and its inertia are negative

    def lacks_moments(self) -> Message:
        """Why `inertia: J` is not enough for a result."""
        return Message(
            "a result depends on the inertia of solid {solid} about its other axes: write "
            "`inertia: [A, B, C]`",
            solid=self.solid,
        )


@dataclass(frozen=True)
class Distribution:
    """How a load is spread, from its point to the point `end`."""

    end: str
    abscissa: str
    per_length: Tree
    length: Tree
    at_end: Tree  # ∫ s q ds / length: the share that a support at `end` would bear
    is_numeric: bool  # its integrals are sums over many places, which no one would read
    is_across: bool  # it does not only push along its segment


@dataclass(frozen=True)
class Load:
    """A force at `point` and a torque on `solid`. The solid `by`, if any, takes the reaction."""

    solid: str
    point: str
    force: Tree
    torque: Tree
    by: str | None
    distribution: Distribution | None = None  # that the force and the torque are equivalent to
    label: str = ""  # its `name` in the file

    def labelled(self, words: Message) -> Message:
        """These words about it, followed by its label if it has one."""
        return Verbatim("{words} ({label})", words=words, label=self.label) if self.label else words


@dataclass(frozen=True, eq=False)
class Model:
    """A mechanism: its solids, points and joints, the equations that tie them, and its loads."""

    name: str
    source: str
    scope: Scope
    parameters: Parameters
    solids: dict[str, str]  # id -> label
    frames: dict[str, Frame]  # by basis
    points: PointGraph
    fixed: dict[str, dict[str, Vec]]  # solid -> its points, from the first of them
    owner: dict[str, str]  # point -> its own solid, unless it is geometric
    joints: list[Connection]  # in the file's order
    variables: dict[str, Variable]
    loops: list[Loop]
    restated: list[Loop]  # closed by a definition, which has to follow from the joints
    scalar_constraints: list[ScalarConstraint]
    orientation_closures: list[OrientationClosure]
    ram_lengths: frozenset[str] = frozenset()  # variables that no real assembly has negative
    records: tuple[JointRecord, ...] = ()  # the entry of each joint, implied ones included
    basis_solid: dict[str, str] = field(default_factory=dict)
    plane: Vec | None = None  # the unit normal of a plane problem, in the ground
    drawn: dict[str, Expr] | None = None  # each variable in the pose of a drawing
    inputs: list[str] | None = None
    start: dict[Tree, Expr] = field(default_factory=dict)
    motion: dict[str, ScalarConstraint] = field(default_factory=dict)
    constraints: list[StatedConstraint] = field(default_factory=list)
    gravity: Tree | None = None
    masses: list[Mass] = field(default_factory=list)
    loads: list[Load] = field(default_factory=list)
    efforts: dict[str, Tree] = field(default_factory=dict)  # of actuators, for a free motion
    inertia: bool = True  # off in statics
    effort_basis: str | None = None  # that the joints' reactions are along, if not their own
    expect: list[str] = field(default_factory=list)

    @property
    def ground(self) -> str:
        return next(iter(self.solids))

    @property
    def origin(self) -> str:
        return self.points.origin

    @cached_property
    def moving(self) -> frozenset[str]:
        """The names of all the joint coordinates."""
        return frozenset(self.variables)

    @cached_property
    def named(self) -> list[str]:
        """The joint coordinates that the file names, in its order."""
        return [name for name, variable in self.variables.items() if variable.named]

    @cached_property
    def actuators(self) -> dict[str, Actuator]:
        """The joint that each actuator drives, by the actuator's name."""
        return {
            name: Actuator(j, freedom) for j in self.tree.joints for name, freedom in j.actuated
        }

    @cached_property
    def free_frames(self) -> list[Frame]:
        """The bases that no joint's angle orients: those of solids between balls in a loop."""
        return list({frame: None for frame in self.frames.values() if frame.free})

    @cached_property
    def euler_angles(self) -> dict[str, Frame]:
        """The three angles of each free frame, in their order."""
        found = {}
        for frame in self.free_frames:
            assert frame.parent and frame.parent.parent
            for each in (frame.parent.parent, frame.parent, frame):
                found[min(each.angle.symbols)] = frame
        return found

    @cached_property
    def tree(self) -> SpanningTree[Joint]:
        """The spanning tree of the joint graph, transmissions left out."""
        return SpanningTree(
            self.ground, (joint for joint in self.joints if isinstance(joint, Joint))
        )

    @cached_property
    def transmissions(self) -> list[Transmission]:
        return [joint for joint in self.joints if isinstance(joint, Transmission)]

    @property
    def is_loaded(self) -> bool:
        """Whether a load, a weight or an inertia asks anything of the joints."""
        return bool(self.loads or (self.masses and (self.inertia or self.gravity)))

    @cached_property
    def has_dry_friction(self) -> bool:
        """Whether a joint has `friction` or `efficiency`, so that efforts depend on the motion."""
        resistances = (joint.resistance for joint in self.joints)
        return any(r.friction is not None or r.efficiency is not None for r in resistances)

    @cached_property
    def efficiencies(self) -> set[str]:
        """The free parameters that the joints' efficiencies are made of."""
        found = filter(None, (joint.resistance.efficiency for joint in self.joints))
        return self.parameters.sources(name for each in found for name in each.symbols)

    @cached_property
    def coefficients(self) -> set[str]:
        """The same for their coefficients of friction."""
        found = filter(None, (joint.resistance.friction for joint in self.joints))
        return self.parameters.sources(name for each in found for name in each.symbols)

    @cached_property
    def left_out(self) -> dict[str, Mass]:
        """The symbols for what the file does not say of its masses, each with its mass."""
        return {
            name: mass
            for mass in self.masses
            for name in (*mass.unknown_centre, *mass.unknown_moments)
        }

    def missing(self, names: Iterable[str]) -> list[Words]:
        """What the file has to add for these symbols of `left_out` to have a value."""
        causes: dict[tuple[str, bool], Words] = {}
        for name in names:
            mass = self.left_out[name]
            cause = mass.lacks_moments()
            if name in mass.unknown_centre:
                cause = Message(
                    "a result depends on where the mass of solid {solid} is: give its centre, `at`",
                    solid=mass.solid,
                )
            causes[mass.place, name in mass.unknown_centre] = placed(mass.place, cause)
        return list(causes.values())

    def first_point(self, solid: str) -> str:
        """The point that the solid's others are measured from: the origin, for the ground."""
        return next(iter(self.fixed[solid]))

    def is_effort(self, node: Tree) -> bool:
        """Whether it takes the equations of equilibrium to know it."""
        if isinstance(node, Name):
            return node.name in self.scope.constants and node.name not in self.parameters.written
        return isinstance(node, Quantity) and node.row.subject is Subject.ACTION

    def refuse_efforts(self, tree: Tree, text: str, where: Words) -> None:
        """Refuse a formula of the file that uses what can only be known once it is solved."""
        for node in walk(tree):
            is_count = isinstance(node, Name) and node.name in COUNTS
            if self.is_effort(node) or is_count or isinstance(node, Derivative):
                cause = Message(
                    "`{name}` is a result, so it can't be used in {where}",
                    name=plain(node),
                    where=where,
                )
                raise InputError(cause, place_of(text))
