"""When a simulated contact would part, a cable go slack or a wheel skid: the model holds them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from mechsolve.dimensions import TIME
from mechsolve.messages.catalogue import Message, Words
from mechsolve.model.joints.transmissions.link import Link
from mechsolve.model.mechanics.one_sided import one_sided_efforts
from mechsolve.numeric.simulation.free_motion import FreeMotion
from mechsolve.numeric.simulation.motion_rows import MotionRows
from mechsolve.numeric.simulation.time_stepping import Stretch
from mechsolve.numeric.state import Array
from mechsolve.problem.values import shown
from mechsolve.tolerances import HALF_DIGITS

_BATCH = 256  # steps


class ContactWatch:
    """Follows the one-sided efforts of a motion, three times in each step.

    A normal force has to keep its first sign; a tension, and what is left of the grip of a rolling
    contact, have to stay positive. Nothing is said of an effort that equilibrium does not settle.
    """

    def __init__(self, motion: FreeMotion) -> None:
        quantities = motion.system.quantities
        efforts = list(one_sided_efforts(motion.system.model, quantities.actions))
        rolling = [each for each in quantities.friction if not each.components]
        nodes = [quantities.linear_form(form) for _, form in efforts]
        for each in rolling:
            grip = quantities.sum(quantities.linear_form(form) ** 2 for form in each.tangential)
            nodes.append(quantities.limit(each, []) - quantities.call("sqrt", grip))
        self._joints = [*(joint for joint, _ in efforts), *(each.joint for each in rolling)]
        self._pushing = len(efforts)
        self._signs = np.array([*(isinstance(j, Link) for j, _ in efforts), *[1] * len(rolling)])
        self._rows = MotionRows(motion, nodes) if nodes else None
        self._time = motion.equations.layout.time
        self._waiting: list[Array] = []
        self._since: dict[int, float] = {}

    def add(self, stretch: Stretch, end: float) -> None:
        """Take a step into account, as far as `end`."""
        if self._rows:
            times = stretch.start + (end - stretch.start) * np.array([0, 1 / 3, 2 / 3])
            self._waiting.append(self._rows.states(stretch, times))
            if len(self._waiting) >= _BATCH:
                self._look()

    def _look(self) -> None:
        if not (self._rows and self._waiting):
            return
        table, self._waiting = np.concatenate(self._waiting), []
        sizes = np.zeros((len(self._joints), len(table)))
        values = np.nan_to_num(self._rows.values(table, sizes))
        signs = np.sign(values) * (np.abs(values) > HALF_DIGITS * sizes.max(axis=1, keepdims=True))
        for index, line in enumerate(signs):
            self._signs[index] = self._signs[index] or line[(line != 0).argmax()]
            if (wrong := line * self._signs[index] < 0).any():
                self._since.setdefault(index, float(table[wrong.argmax(), self._time]))

    def remarks(self) -> Iterator[Words]:
        """A sentence for each that has gone wrong, once the motion has been followed."""
        self._look()
        for index, since in self._since.items():
            joint, time = self._joints[index], shown(float(f"{since:.3g}"), TIME)
            if index >= self._pushing:
                yield Message(
                    "the rolling at {point} needs more friction than it has by t = {time}: it "
                    "would skid, and the later rows ignore that",
                    point=joint.centre,
                    time=time,
                )
            elif isinstance(joint, Link):
                yield Message(
                    "the cable {points} would be slack by t = {time}, and the later rows ignore "
                    "that",
                    points="".join(joint.points),
                    time=time,
                )
            else:
                yield Message(
                    "the normal force at {point} has changed sign by t = {time}: the contact would "
                    "part, and the later rows ignore that",
                    point=joint.centre,
                    time=time,
                )
