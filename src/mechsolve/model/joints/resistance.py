"""What the file says of a joint's friction, viscosity and efficiency."""

from __future__ import annotations

from typing import NamedTuple

from mechsolve.algebra.expr import ONE, Expr, hold
from mechsolve.description.entry_records import JointRecord
from mechsolve.dimensions import LENGTH, PURE, Dimension
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import InputError, Text
from mechsolve.model.formulas.parameters import Parameters, read_constant
from mechsolve.model.formulas.scope import Scope

_PER_SPEED = Dimension(kg=1, s=-1)
_PER_ANGULAR_SPEED = Dimension(m=2, kg=1, s=-1, rad=-1)


class Resistance(NamedTuple):
    """The constants by which a joint loses power. Those that the file leaves out are None."""

    friction: Expr | None = None  # Coulomb's coefficient
    radius: Expr | None = None  # of a journal, a ball or a thread
    thrust_radius: Expr | None = None  # of a ring, at which all its friction may be taken to act
    efficiency: Expr | None = None
    viscous_force: Expr | None = None  # in N.s/m
    viscous_torque: Expr | None = None  # in N.m.s/rad


def read_resistance(
    record: JointRecord, turns: bool, slides: bool, scope: Scope, parameters: Parameters
) -> Resistance:
    """The resistance of a joint that `turns`, `slides` or both. A transmission does neither."""

    def constant(text: Text, dimension: Dimension, positive: bool = False) -> Expr:
        expr = read_constant(text, dimension, scope, parameters)
        value = parameters.value(expr)
        if value is not None and value <= 0 and positive:
            cause = Message("`{text}` has to be positive, but is {value:g}", text=text, value=value)
            raise InputError(cause, text.place)
        if value is not None and value < 0:
            cause = Message("`{text}` can't be negative, but is {value:g}", text=text, value=value)
            raise InputError(cause, text.place)
        return expr

    is_contact = bool(record.normal)
    _check_keys(record, turns, slides and not record.pitch)
    found = Resistance()
    if record.friction:
        found = found._replace(friction=constant(record.friction, PURE))
    if record.radius and not is_contact:
        found = found._replace(radius=constant(record.radius, LENGTH, positive=True))
    if record.thrust:
        inner, outer = (constant(text, LENGTH) for text in record.thrust)
        width = parameters.value(outer - inner)
        if (width is not None and width < 0) or parameters.is_null(outer):
            cause = Message("`thrust` is the inner radius of the ring, then its larger outer one")
            raise InputError(cause, record.given["thrust"])
        found = found._replace(thrust_radius=_friction_radius(inner, outer, parameters))
    if record.efficiency:
        efficiency = constant(record.efficiency, PURE, positive=True)
        if (value := parameters.value(efficiency)) is not None and value > 1:
            cause = Message(
                "an efficiency is at most 1, but `{text}` is {value:g}",
                text=record.efficiency,
                value=value,
            )
            raise InputError(cause, record.efficiency.place)
        found = found._replace(efficiency=efficiency)
    if record.viscous:
        along = slides and not record.pitch
        about = turns and not is_contact
        if len(record.viscous) != along + about:
            cause = Message("`viscous` is one coefficient on this joint")
            if along and about:
                cause = Message(
                    "this joint slides and turns, so it takes two coefficients, for the force "
                    "then the torque: `viscous: [c, 0]`"
                )
            raise InputError(cause, record.given["viscous"])
        if along:
            found = found._replace(viscous_force=constant(record.viscous[0], _PER_SPEED))
        if about:
            found = found._replace(viscous_torque=constant(record.viscous[-1], _PER_ANGULAR_SPEED))
    return found


def _friction_radius(inner: Expr, outer: Expr, parameters: Parameters) -> Expr:
    """(2/3)(R³ − r³)/(R² − r²), for a uniform pressure. It is R on a ring of no width."""
    r, big = hold(inner), hold(outer)
    if parameters.is_null(outer - inner):
        return big if inner == outer else hold(r * r + r * big + big * big) / (r + big) * 2 / 3
    return ONE * 2 / 3 * hold(big**3 - r**3) / hold(big**2 - r**2)


def _check_keys(record: JointRecord, turns: bool, slides: bool) -> None:
    """Refuse a key that would have no effect, or that lacks the one that it goes with."""

    def refuse(cause: Words, key: str) -> InputError:
        return InputError(cause, record.given[key])

    sizes = [key for key in ("radius", "thrust") if getattr(record, key) and not record.normal]
    if record.friction and record.efficiency:
        raise refuse(
            Message("`friction` and `efficiency` would count the losses twice: give one of them"),
            "efficiency",
        )
    if not (turns or slides):
        sizes += ["normal"] * bool(record.normal)
    if sizes and not record.friction:
        raise refuse(Message("`{key}` only serves with `friction` here", key=sizes[0]), sizes[0])
    if record.friction and turns and not (slides or sizes or record.normal):
        cause = Message(
            "friction in a joint that turns needs the `radius` at which it acts; on the face of "
            "a pivot, give `thrust: [r, R]`"
        )
        if record.pitch:
            cause = Message("friction in a screw needs the mean `radius` of its thread")
        raise refuse(cause, "friction")
