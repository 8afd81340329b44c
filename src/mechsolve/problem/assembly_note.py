"""The note that says which assembly was taken, when the file leaves a choice."""

from __future__ import annotations

from collections.abc import Collection

from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.notes import note
from mechsolve.numeric.kinematics.assembly import Assembly


def note_assemblies(assembly: Assembly, stand_ins: Collection[str] = ()) -> None:
    """Tell of the other assemblies, unless the pose depends on parameters that are stand-ins."""
    assembly = assembly.origin
    if assembly.undecided and not set(stand_ins).intersection(assembly.drivers):
        text = Message(
            "there are several assemblies and `start` does not choose: this is the one "
            "with angles nearest zero and distances positive"
        )
        if names := assembly.differing[:3]:
            choices = joined(Message(" or "), names)
            text = Message("{note}; to choose, give it {names}", note=text, names=choices)
        note(text)
