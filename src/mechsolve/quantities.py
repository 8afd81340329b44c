"""The quantities that a formula can name, such as `V(P,2/0)` or `Ec(1+2/0)`: one row each.

The parser, the check of units, the printers, the worked steps and both arithmetics all read this
table, so that a new row gives every command a new quantity.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple, Protocol

from mechsolve.dimensions import (
    ACCELERATION,
    ANGULAR_MOMENTUM,
    ANGULAR_SPEED,
    ENERGY,
    FORCE,
    INERTIA,
    LENGTH,
    MASS,
    POWER,
    SPEED,
    TORQUE,
    Dimension,
)

Value = Any  # a scalar or a vector, exact or numeric


class Mechanics(Protocol):
    """What a definition may use. `model.mechanics.quantity_evaluator` gives the equations."""

    @property
    def geometry(self) -> Any: ...
    def distributed(self, q: Arguments, find: Callable[[Any], Any]) -> Value: ...
    def velocity(self, point: str, solid: str | None, ref: str) -> Value: ...
    def acceleration(self, point: str, solid: str | None, ref: str) -> Value: ...
    def omega(self, basis: str, ref: str) -> Value: ...
    def action(self, by: str, on: str, point: str | None, through: str | None) -> Value: ...
    def power_lost(self, first: str, second: str, through: str | None) -> Value: ...
    def action_power(self, by: str, on: str, ref: str | None, through: str | None) -> Value: ...
    def external_power(self, solids: Sequence[str], ref: str) -> Value: ...
    def internal_power(self, solids: Sequence[str]) -> Value: ...
    def weight_power(self, solids: Sequence[str], ref: str) -> Value: ...
    def masses(self, solids: Iterable[str]) -> Sequence[Any]: ...
    def centre_position(self, mass: Any, ref: str) -> Value: ...
    def weight(self, mass: Any) -> Value: ...
    def momentum(self, mass: Any, point: str, ref: str, dynamic: bool) -> tuple[Value, Value]: ...
    def kinetic_energy(self, mass: Any, ref: str) -> Value: ...
    def total(self, vectors: Iterable[Any]) -> Value: ...
    def sum(self, scalars: Iterable[Any]) -> Value: ...


class Arguments(NamedTuple):
    """What a quantity's brackets hold. `other` is the solid after the `/` or the `->`."""

    point: str
    solids: tuple[str, ...]
    other: str
    through: str | None = None
    ref: str | None = None

    @property
    def solid(self) -> str | None:
        return next(iter(self.solids), None)


class Subject(Enum):
    """What a quantity is a property of, which sets how its brackets are read and its working."""

    POINT = auto()  # (P,2/0), or (P/0) for the point itself
    BASIS = auto()  # (2/0)
    ACTION = auto()  # (1->2), or (A,1->2) for one joint: it takes solving the equilibrium
    MASSES = auto()  # (1+2/0): a sum over the masses of these solids
    BODY = auto()  # (P,1+2/B): their mass geometry; the point and the basis may be left out
    LOADS = auto()  # (1+2), or (A,1) for those that start at A: their distributed loads


@dataclass(frozen=True)
class QuantityKind:
    """One row of the table."""

    name: str
    subject: Subject
    dimension: Dimension
    definition: Callable[[Mechanics, Arguments], Value]
    rate_order: int  # the highest time derivative of the variables that it holds
    is_vector: bool = True
    at_point: bool = False  # whether its brackets start with a point, as those of a moment do
    on_set: bool = False  # a sum of the actions on some solids, written (1+2/0) as masses are
    has_ref: bool | None = None  # whether they end with `/0`, where its subject does not tell
    unit: str = ""  # where the dimension alone would not tell it: J rather than N.m
    other_names: tuple[str, ...] = ()
    yields_name: bool = False  # to a file that declares it, where `Ep(a/b)` stays a product
    derives_from: str = ""  # the quantity that the working finds first, then differentiates


def _angular_momentum(of: Mechanics, q: Arguments, dynamic: bool) -> Value:
    return of.total(of.momentum(mass, q.point, q.other, dynamic)[1] for mass in of.masses(q.solids))


# The row and the column of each term. A product such as Pxy = ∫ x y dm is minus that entry.
INERTIA_TERMS = {
    "Ixx": (0, 0), "Iyy": (1, 1), "Izz": (2, 2), "Pyz": (1, 2), "Pxz": (0, 2), "Pxy": (0, 1),
}  # fmt: skip


def _inertia_term(name: str, row: int, column: int) -> QuantityKind:
    def definition(of: Mechanics, q: Arguments) -> Value:
        entry = of.geometry.entry(q.point, q.solids, q.other, row, column)
        return entry if row == column else -entry

    return QuantityKind(
        name, Subject.BODY, INERTIA, definition,
        rate_order=0, is_vector=False, at_point=True, yields_name=True,
    )  # fmt: skip


_ROWS = (
    QuantityKind(
        "V", Subject.POINT, SPEED,
        lambda of, q: of.velocity(q.point, q.solid, q.other),
        rate_order=1, at_point=True,
    ),
    QuantityKind(
        "A", Subject.POINT, ACCELERATION,
        lambda of, q: of.acceleration(q.point, q.solid, q.other),
        rate_order=2, at_point=True, other_names=("Gamma",), derives_from="V",
    ),
    QuantityKind(
        "Omega", Subject.BASIS, ANGULAR_SPEED,
        lambda of, q: of.omega(q.solids[0], q.other),
        rate_order=1,
    ),
    QuantityKind(
        "F", Subject.ACTION, FORCE,
        lambda of, q: of.action(q.solids[0], q.other, None, q.through),
        rate_order=2,
    ),
    QuantityKind(
        "M", Subject.ACTION, TORQUE,
        lambda of, q: of.action(q.solids[0], q.other, q.point, q.through),
        rate_order=2, at_point=True,
    ),
    QuantityKind(
        "Ploss", Subject.ACTION, POWER,
        lambda of, q: of.power_lost(q.solids[0], q.other, q.through),
        rate_order=2, is_vector=False, unit="W", other_names=("Pperdue",), yields_name=True,
    ),
    QuantityKind(  # P(1->2/0), or P(1<->2) for that of both solids on each other
        "P", Subject.ACTION, POWER,
        lambda of, q: of.action_power(q.solids[0], q.other, q.ref, q.through),
        rate_order=2, is_vector=False, has_ref=True, unit="W",
    ),
    QuantityKind(
        "Pext", Subject.ACTION, POWER,
        lambda of, q: of.external_power(q.solids, q.other),
        rate_order=2, is_vector=False, on_set=True, unit="W", yields_name=True,
    ),
    QuantityKind(
        "Pint", Subject.ACTION, POWER,
        lambda of, q: of.internal_power(q.solids),
        rate_order=2, is_vector=False, on_set=True, has_ref=False, unit="W", yields_name=True,
    ),
    QuantityKind(
        "Ppes", Subject.MASSES, POWER,
        lambda of, q: of.weight_power(q.solids, q.other),
        rate_order=1, is_vector=False, unit="W", other_names=("Pweight",), yields_name=True,
    ),
    QuantityKind(
        "sigma", Subject.MASSES, ANGULAR_MOMENTUM,
        lambda of, q: _angular_momentum(of, q, dynamic=False),
        rate_order=1, at_point=True,
    ),
    QuantityKind(
        "delta", Subject.MASSES, TORQUE,
        lambda of, q: _angular_momentum(of, q, dynamic=True),
        rate_order=2, at_point=True, derives_from="sigma",
    ),
    QuantityKind(
        "Ec", Subject.MASSES, ENERGY,
        lambda of, q: of.sum(of.kinetic_energy(mass, q.other) for mass in of.masses(q.solids)),
        rate_order=1, is_vector=False, unit="J",
    ),
    QuantityKind(  # of the weights: −Σ m g·OG
        "Ep", Subject.MASSES, ENERGY,
        lambda of, q: -of.sum(
            of.weight(mass).dot(of.centre_position(mass, q.other)) for mass in of.masses(q.solids)
        ),
        rate_order=0, is_vector=False, unit="J", yields_name=True,
    ),
    QuantityKind(
        "mass", Subject.BODY, MASS,
        lambda of, q: of.geometry.mass(q.solids),
        rate_order=0, is_vector=False, other_names=("masse",), yields_name=True,
    ),
    QuantityKind(  # from the point, or from the origin, to the centre of mass
        "centre", Subject.BODY, LENGTH,
        lambda of, q: of.geometry.centre(q.point, q.solids),
        rate_order=0, at_point=True, other_names=("center",), yields_name=True,
    ),
    *(_inertia_term(name, *place) for name, place in INERTIA_TERMS.items()),
    QuantityKind(
        "Fq", Subject.LOADS, FORCE,
        lambda of, q: of.distributed(q, lambda loads: loads.resultant()),
        rate_order=2, yields_name=True,
    ),
    QuantityKind(
        "Mq", Subject.LOADS, TORQUE,
        lambda of, q: of.distributed(q, lambda loads: loads.moment(q.point)),
        rate_order=2, at_point=True, yields_name=True,
    ),
    QuantityKind(  # from the point to where the resultant acts
        "Cq", Subject.LOADS, LENGTH,
        lambda of, q: of.distributed(q, lambda loads: loads.centre(q.point)),
        rate_order=2, at_point=True, yields_name=True, derives_from="Mq",
    ),
)  # fmt: skip

QUANTITIES = {row.name: row for row in _ROWS}


def point_motion(order: int) -> QuantityKind:
    """The row of a point's velocity for order 1, or of its acceleration for order 2."""
    return next(row for row in _ROWS if row.subject is Subject.POINT and row.rate_order == order)
