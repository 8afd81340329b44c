"""The notes that say which assembly was taken, and the `start` that picks each of the others."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from mechsolve.dimensions import ANGLE, LENGTH
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Name, Tree
from mechsolve.messages.catalogue import Message, Plural, Words, joined
from mechsolve.messages.notes import note
from mechsolve.numeric.codegen.program import Program
from mechsolve.numeric.kinematics.assembly import Assembly
from mechsolve.numeric.kinematics.closure_system import ClosureSystem, as_typed
from mechsolve.numeric.kinematics.misfit import jam
from mechsolve.numeric.kinematics.start_pose import position_guess
from mechsolve.numeric.state import Array, State
from mechsolve.tolerances import HALF_DIGITS, REGULAR

_MOST_NAMED = 7  # the other poses of three loops
_CLEAR = 0.02  # in scaled variables: a difference that a rough `start` tells apart


def note_assemblies(assembly: Assembly, stand_ins: Collection[str] = ()) -> None:
    """Tell what the file leaves open about the assembly. `stand_ins` have made-up values.

    A mechanism whose sizes are made up has its laws on every branch, so nothing is chosen for it.
    """
    made_up = set(stand_ins).intersection(assembly.drivers)
    if made_up and set(assembly.system.inputs).intersection(assembly.drivers):
        return
    system = assembly.system
    is_rigid = not (system.inputs or made_up)
    if is_rigid and (words := jam(assembly, position_guess(system.model, system.values))):
        note(words)
        return
    if assembly.is_deflated:
        note(
            Message(
                "this mechanism is singular at every pose: the rank of its equations counts a "
                "mobility that is no finite motion"
            )
        )
    chosen = assembly.origin if assembly.origin.rivals else assembly
    if chosen.rivals:
        poses = PoseNames(chosen, [chosen.start, *chosen.others], stand_ins)
        note(
            Message(
                "there are several assemblies and `start` does not choose: this is the one with "
                "angles nearest zero and distances positive ({pose}); {others}",
                pose=poses.described(system, assembly.start),
                others=poses.choices(chosen.rivals),
            )
        )
    if assembly.forks:
        poses = PoseNames(assembly, [assembly.anchor, *assembly.forks], stand_ins)
        note(
            Message(
                "several assemblies meet at the start and `start` does not choose: this is the one "
                "that leaves it toward {pose}; {others}",
                pose=poses.described(system, assembly.anchor),
                others=poses.choices(assembly.forks),
            )
        )


class PoseNames:
    """Tells some poses of a mechanism apart by a few values, which `start` can then give."""

    def __init__(
        self, assembly: Assembly, poses: Sequence[State], stand_ins: Collection[str]
    ) -> None:
        system = self._system = assembly.system
        self._poses, self._start = poses, assembly.start
        self._given = list(position_guess(system.model, system.values))
        if assembly.forks:
            # The file's own inputs place the start, whatever drives the mechanism now.
            self._given += [Name(name) for name in assembly.origin.system.inputs]
        self._keys = [
            key
            for key in dict.fromkeys([*self._given, *_keys(system, stand_ins)])
            if Program([system.quantities.scalar(key)]).can_run(assembly.start)
        ]
        self._units = [system.model.scope.dimension(key) for key in self._keys]
        self._scales = np.array([system.length if u == LENGTH else 1.0 for u in self._units])
        self._program = Program([system.quantities.scalar(key) for key in self._keys])
        inputs = set(map(Name, system.inputs))
        self._fixed = np.array([key in inputs for key in self._keys])

    def _values(self, pose: State) -> Array:
        return np.where(self._fixed, self._program(self._start), self._program(pose))

    def _telling(self, pose: State) -> list[int]:
        """The first keys that set a pose clearly apart from each of the others."""
        found: list[int] = []
        turns = np.array([unit == ANGLE for unit in self._units])
        for other in self._poses:
            apart = (self._values(other) - self._values(pose)) / self._scales
            apart = np.abs(np.where(turns, (apart + math.pi) % math.tau - math.pi, apart))
            clear = apart > max(min(_CLEAR, apart.max() / 2), REGULAR)
            if clear.any() and not clear[found].any():
                found.append(int(clear.argmax()))
        return found

    def _typed(self, index: int, value: float, digits: int = 4) -> str:
        is_zero = abs(value) < HALF_DIGITS * self._scales[index] and not self._fixed[index]
        return as_typed(0.0 if is_zero else value, self._units[index], digits)

    def described(self, system: ClosureSystem, pose: State) -> str:
        """The first pose, by its telling values as another `system` has them at `pose`."""
        shown = self._telling(self._poses[0])
        values = Program([system.quantities.scalar(self._keys[i]) for i in shown])(pose)
        return ", ".join(
            f"{plain(self._keys[index])} = {self._typed(index, value)}"
            for index, value in zip(shown, values, strict=True)
        )

    def _start_for(self, pose: State) -> str:
        """It restates what the file's `start` says of the pose, so it can take its place."""
        values, entries = self._values(pose), []
        given = [index for index, key in enumerate(self._keys) if key in self._given]
        for index in dict.fromkeys([*given, *self._telling(pose)]):
            key = plain(self._keys[index])
            key = f'"{key}"' if "," in key else key
            digits = 12 if self._fixed[index] else 4
            entries.append(f"{key}: {self._typed(index, values[index], digits)}")
        return f"`start: {{{', '.join(entries)}}}`"

    def choices(self, others: Sequence[State]) -> Words:
        """Each of these poses with the `start` that picks it."""
        ranked = sorted(others, key=lambda pose: not self._system.is_lined_up(pose))
        texts: list[Words] = [
            Message("{start} picks the one where every angle is zero", start=self._start_for(pose))
            if self._system.is_lined_up(pose)
            else Message("{start} picks the other", start=self._start_for(pose))
            if len(others) == 1
            else Message("{start} picks another", start=self._start_for(pose))
            for pose in ranked[:_MOST_NAMED]
        ]
        if more := len(ranked[_MOST_NAMED:]):
            texts.append(
                Plural("there is at least {count} more", "there are at least {count} more", more)
            )
        return joined(Message("; "), texts)


def _keys(system: ClosureSystem, stand_ins: Collection[str]) -> Iterator[Tree]:
    """What may tell poses apart, the most familiar first; a made-up length says little."""
    model = system.model
    if set(stand_ins).intersection(system.leaves):
        yield from (Name(name) for name, each in model.variables.items() if each.turns)
    yield from map(Name, model.named)
    for point in model.scope.points:
        for axis in range(3) if point != model.origin else ():
            direction = plain(model.scope.unit_vector(model.scope.bases[0], axis))
            key = model.scope.formula(f"vec({model.origin},{point}).{direction}")
            if set(stand_ins).isdisjoint(system.graph.names([system.quantities.scalar(key)])):
                yield key
    yield from map(Name, model.variables)
