"""Joints side by side that leave a named variable no motion."""

from __future__ import annotations

from itertools import permutations

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.model.geometry.directions import components, parallel
from mechsolve.model.joints.joint import Freedom, Joint
from mechsolve.model.mechanism import Model


def _allows(model: Model, joint: Joint, other: Joint) -> bool:
    """Whether `other` has the one motion of `joint` among its own."""
    frame = model.frames[joint.solids[0]]
    if other.kind is not joint.kind and other.kind.freedoms != 2:
        return False

    def alike(first: Freedom, second: Freedom) -> bool:
        return first.turns == second.turns and parallel(
            components(first.direction, frame), components(second.direction, frame)
        )

    return all(any(alike(needed, free) for free in other.freedoms) for needed in joint.freedoms)


def refuse_clashes(model: Model) -> None:
    """Refuse two joints between the same solids if one blocks the other's named variable."""
    pairs: dict[frozenset[str], list[Joint]] = {}
    for joint in model.tree.joints:
        if joint.kind.freedoms < 3 and joint.kind.turns < 2:
            pairs.setdefault(frozenset(joint.solids), []).append(joint)
    for joints in pairs.values():
        for joint, other in permutations(joints, 2):
            names = [n for n in model.named if any(n in f.amount.symbols for f in joint.freedoms)]
            if joint.kind.freedoms == 1 and names and not _allows(model, joint, other):
                line = joint.place.rpartition(":")[2]
                raise InputError(
                    Message(
                        "this {kind} contradicts {joint} on line {line}: together they allow no "
                        "motion, so {variable} can't change",
                        kind=other.kind.name,
                        joint=joint.description,
                        line=line,
                        variable=names[0],
                    ),
                    other.place,
                )
