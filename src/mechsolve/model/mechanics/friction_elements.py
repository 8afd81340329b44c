"""Dry friction and efficiency, as one law: a cone that the joint's action stays in.

Each rough or lossy joint has a tangential effort T and a normal one N, both linear in its
components, with ‖T‖ ≤ μ ‖N‖. While it slides, that is an equality, and T is against the sliding.

| Joint | T | μ | N |
|---|---|---|---|
| Contact, slide | the force along it | f | the force across it |
| Journal, ball | the torque | f r | the radial force |
| Thrust ring | the torque | f (2/3)(R³ − r³)/(R² − r²) | the axial force |
| Square thread | the torque beyond a perfect thread's | f | (X (r² + l²) − T l)/r |
| Efficiency η | the effort lost on the first solid | (1 − η)/(1 + η) | 2 B − T |

A thread has the lead l a radian, and carries the axial force X. B is what the second solid gets,
referred to the first, which gives B − T. That law makes the smaller of these two efforts η times
the larger, whichever way the power flows.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from mechsolve.algebra.expr import ONE, Expr, hold, symbol, total
from mechsolve.algebra.trig import tidy
from mechsolve.algebra.vectors import Vec, unit
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.joints.transmissions.base import Transmission
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.model.mechanics.actions import Actions, EffortComponent, Role
from mechsolve.model.mechanism import Model

LinearForm = tuple[tuple[EffortComponent, Expr], ...]  # Σ share · component


def as_expr(form: LinearForm) -> Expr:
    """The form in the names of its components."""
    return total(hold(share) * symbol(each.name) for each, share in form)


class NormalEffort(NamedTuple):
    """One term of a friction limit: the coefficient, times `arm`, times the norm of `parts`."""

    arm: Expr
    parts: tuple[LinearForm, ...]


class FrictionElement(NamedTuple):
    """A rough or lossy joint: ‖tangential‖ ≤ coefficient · Σ arm · ‖parts‖, over its `normals`.

    `components` are its own unknowns, and are then what `tangential` holds. A rolling contact has
    none: it never slides, and its cone only says whether it could roll.
    """

    joint: Connection
    components: tuple[EffortComponent, ...]
    tangential: tuple[LinearForm, ...]
    coefficient: Expr
    normals: tuple[NormalEffort, ...]

    @property
    def is_rough(self) -> bool:
        """Whether its coefficient is one of friction, and not made from an efficiency."""
        return self.joint.resistance.friction is not None


def friction_elements(model: Model, actions: Actions) -> list[FrictionElement]:
    """One for each joint that has `friction` or `efficiency`, in the file's order."""
    found = []
    for joint in model.joints:
        friction, efficiency = joint.resistance.friction, joint.resistance.efficiency
        if friction is None and efficiency is None:
            continue
        own = [each for each in actions.unknowns if each.joint is joint]
        reactions = [each for each in own if each.role is Role.REACTION]
        components = tuple(each for each in own if each.role is Role.FRICTION)
        tangential: tuple[LinearForm, ...] = tuple(((each, ONE),) for each in components)
        if efficiency is not None:
            coefficient = hold(1 - efficiency) / hold(1 + efficiency)
            normals = [_passed_on(joint, reactions, each) for each in components]
        elif isinstance(joint, Rolling):
            normal = joint.normal()
            assert friction is not None and normal is not None
            coefficient, normals = friction, [NormalEffort(ONE, _forms(reactions, [normal]))]
            tangential = _forms(reactions, _tangents(model, normal))
        else:
            assert friction is not None and isinstance(joint, Joint)
            coefficient, normals = friction, list(_normals(joint, reactions, components))
        if not (tangential and normals and all(each.parts for each in normals)):
            cause = Message(
                "the friction of {joint} comes from a force, or resists a motion, that leaves the "
                "plane: leave `plane` out",
                joint=joint.description,
            )
            raise InputError(cause, joint.place)
        found.append(FrictionElement(joint, components, tangential, coefficient, tuple(normals)))
    return found


def force_along(reactions: Iterable[EffortComponent], direction: Vec) -> LinearForm:
    """The resultant of a joint's reactions, projected on a unit vector."""
    shares = ((each, tidy(each.wrenches[0].force.dot(direction))) for each in reactions)
    return tuple((each, share) for each, share in shares if share)


def _forms(reactions: list[EffortComponent], directions: Iterable[Vec]) -> tuple[LinearForm, ...]:
    return tuple(filter(None, (force_along(reactions, each) for each in directions)))


def _tangents(model: Model, normal: Vec) -> list[Vec]:
    """Vectors on which the squares of a force's projections add up to its tangential part's."""
    if model.plane is not None:
        return [model.plane.cross(normal)]
    frame = next(iter(normal))[0].frame
    return [unit(frame, index).cross(normal) for index in range(3)]


def _normals(
    joint: Joint, reactions: list[EffortComponent], components: tuple[EffortComponent, ...]
) -> Iterator[NormalEffort]:
    radius, ring = joint.resistance.radius, joint.resistance.thrust_radius
    axis, *across = joint.triad
    if joint.lead:
        assert radius is not None
        r, lead = hold(radius), joint.lead
        thrust = force_along(reactions, axis)
        form = tuple((each, share * hold(r * r + lead * lead) / r) for each, share in thrust)
        yield NormalEffort(ONE, ((*form, (components[0], -lead / r)),))
    elif joint.kind.slides:
        # The slot of a pin is along its y, and pushes along its z.
        pressing = {"x": across, "y": across[1:], "yz": [axis]}[joint.kind.slides]
        yield NormalEffort(ONE, _forms(reactions, pressing))
    else:
        if radius is not None:
            pressing = across if joint.kind.turns == 1 else list(joint.triad)
            yield NormalEffort(radius, _forms(reactions, pressing))
        if ring is not None:
            yield NormalEffort(ring, _forms(reactions, [axis]))


def _passed_on(
    joint: Connection, reactions: list[EffortComponent], loss: EffortComponent
) -> NormalEffort:
    """2 B − T, where B is what the reactions take from the freedom that the loss T acts on."""
    if isinstance(joint, Joint):
        taken = [
            (each, share * joint.lead) for each, share in force_along(reactions, joint.triad[0])
        ]
    else:
        assert isinstance(joint, Transmission)
        taken = [(each, joint.taken_by(each.wrenches)) for each in reactions]
    form = tuple((each, share * 2) for each, share in taken if share)
    return NormalEffort(ONE, ((*form, (loss, -ONE)),) if form else ())
