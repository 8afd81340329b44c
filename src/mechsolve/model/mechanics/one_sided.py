"""The efforts that can't change sign in a real machine: contacts push, and cables pull."""

from __future__ import annotations

from collections.abc import Iterator

from mechsolve.algebra.expr import ONE
from mechsolve.model.joints.joint import Connection, Joint
from mechsolve.model.joints.transmissions.rolling import Rolling
from mechsolve.model.mechanics.actions import Actions, Role
from mechsolve.model.mechanics.friction_elements import LinearForm, force_along
from mechsolve.model.mechanism import Model


def one_sided_efforts(model: Model, actions: Actions) -> Iterator[tuple[Connection, LinearForm]]:
    """Each cable with its tension, and each cam, wheel or contact on a plane with its force.

    That of a wheel or on a plane is along the normal, from the first solid into the second.
    """
    for joint in model.joints:
        own = [u for u in actions.unknowns if u.joint is joint and u.role is Role.REACTION]
        form: LinearForm = ()
        if joint.one_sided:
            form = tuple((each, ONE) for each in own)
        elif isinstance(joint, Joint) and joint.kind.slides == "yz":
            form = force_along(own, joint.triad[0])
        elif isinstance(joint, Rolling) and (normal := joint.normal()):
            form = force_along(own, normal)
        if form:
            yield joint, form
