"""The efforts by which a standard joint resists its own motion, each for a unit value."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from mechsolve.algebra.expr import ONE, Expr
from mechsolve.algebra.vectors import Vec
from mechsolve.model.joints.joint import Joint, Wrench
from mechsolve.model.joints.transmissions.base import UnitEffort

LETTERS = "XYZLMN"


def along_own_axis(joint: Joint, letter: str, force: Vec, torque: Vec) -> UnitEffort:
    """A component of a joint's torsor, named after the axis of the joint's basis that it is along.

    `letter` places it in the joint's own triad.
    """
    index = LETTERS.index(letter)
    direction = joint.triad[index % 3]
    if len(direction.parts) == 1 and joint.frame is not None:
        ((along, sign),) = direction
        if along == joint.frame.direction(along.axis) and sign.rational():
            letter = LETTERS[along.axis + index // 3 * 3]
            force, torque = force * sign, torque * sign
    return UnitEffort(letter, (Wrench(*joint.solids, joint.centre, force, torque),))


def _sliding_forces(joint: Joint) -> Iterator[UnitEffort]:
    """A force along each slide, at the point of contact."""
    for index, direction in enumerate(joint.triad):
        if any(not each.turns and each.direction == direction for each in joint.freedoms) or (
            joint.kind.turns == 2 and index
        ):
            letter, (wrench,), _ = along_own_axis(joint, LETTERS[index], direction, Vec())
            yield UnitEffort(letter, (wrench._replace(offset=joint.triad[0] * -joint.radius),))


def _turning_torques(joint: Joint) -> Iterator[UnitEffort]:
    """A torque about the joint's axis, or about each axis of a ball."""
    for letter, direction in zip("LMN", joint.triad[: 1 if joint.kind.slides else 3], strict=False):
        if letter not in joint.kind.transmits:
            yield along_own_axis(joint, letter, Vec(), direction)


def dry_efforts(joint: Joint) -> Iterator[UnitEffort]:
    """The components of its Coulomb friction or of its loss. They are square to each other.

    A screw's is the torque to add to that of a perfect thread. A cylinder that slides and turns
    has a force along its axis and one around it, at its radius.
    """
    resistance = joint.resistance
    if resistance.friction is None and resistance.efficiency is None:
        return
    if joint.lead:
        yield UnitEffort("Cf", (Wrench(*joint.solids, joint.centre, torque=joint.triad[0]),))
    elif not joint.kind.slides:
        yield from _turning_torques(joint)
    else:
        yield from _sliding_forces(joint)
        if resistance.radius is not None:
            _, across, around = joint.triad
            couple = (
                Wrench(
                    *joint.solids,
                    joint.centre,
                    around * (ONE * Fraction(side, 2)),
                    offset=across * (resistance.radius * side),
                )
                for side in (1, -1)
            )
            yield UnitEffort("Tf", tuple(couple))


def viscous_efforts(joint: Joint) -> Iterator[tuple[UnitEffort, Expr]]:
    """Each component of its viscous friction, with its coefficient."""
    resistance = joint.resistance
    for coefficient, efforts in (
        (resistance.viscous_force, _sliding_forces(joint)),
        (resistance.viscous_torque, _turning_torques(joint)),
    ):
        for effort in efforts if coefficient else ():
            assert coefficient
            yield effort._replace(letter=f"{effort.letter}v"), coefficient
