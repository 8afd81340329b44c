"""What a plane problem leaves out of the loads."""

from __future__ import annotations

from mechsolve.algebra.trig import is_zero
from mechsolve.messages.catalogue import Message
from mechsolve.messages.notes import note
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Model


def note_loads_off_the_plane(model: Model) -> None:
    """Say which loads have a force along the plane's normal, or a torque square to it."""
    normal, exact = model.plane, ExactEvaluator(model)
    if normal is None:
        return
    if model.gravity and model.masses and not is_zero(exact.vector(model.gravity).dot(normal)):
        note(Message("gravity leaves the plane: only its part in the plane counts"))
    for load in model.loads:
        force, torque = exact.vector(load.force), exact.vector(load.torque)
        tilt = torque.dot(torque) - torque.dot(normal) ** 2
        if not (is_zero(force.dot(normal)) and is_zero(tilt)):
            note(
                Message(
                    "a load on {solid} leaves the plane: only its force in the plane and its "
                    "moment about the normal count",
                    solid=load.solid,
                )
            )
