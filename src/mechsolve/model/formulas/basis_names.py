"""How statements name solids, bases and their vectors: `S1`, `z`, `z01`, `x0'`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from mechsolve.algebra.frames import Frame
from mechsolve.algebra.trig import is_zero
from mechsolve.algebra.vectors import unit
from mechsolve.language.spelling import split_rate
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError

LETTERS = "xyzijk"
_NUMBERED = re.compile(r"(?:[A-Za-z]_?)?([0-9]+'*)")
_SOLID_OR_FRAME = re.compile(r"(?:[SRB]_?)?([0-9]+'*)")
_RUN_OF_NUMBERS = re.compile(r"[0-9]{2,10}")


def primed(name: str) -> str:
    """A name with its primes back, which the parser took for a rate: `0_dot` is `0'`."""
    stem, order = split_rate(name)
    return stem + "'" * order


def identified(name: str, known: Sequence[str]) -> str | None:
    """The solid or basis that a name stands for: itself, or the only one with its number."""
    for spelling in (str(name), primed(name)):
        if spelling in known:
            return spelling
    if not (typed := _SOLID_OR_FRAME.fullmatch(primed(name))):
        return None
    alike = [each for each in known if (n := _NUMBERED.fullmatch(each)) and n[1] == typed[1]]
    return alike[0] if len(alike) == 1 else None


def readings(name: str, bases: Sequence[str]) -> list[tuple[str, ...]]:
    """The ways to read a name as a unit vector, each as the bases that have that vector.

    A bare letter is the ground's, `x1` is that of `S1`, and `z01` that of both 0 and 1.
    """
    if name[0] not in LETTERS:
        return []
    if len(name) == 1:
        return [(bases[0],)]
    index = primed(name)[1:].removeprefix("_")
    if (index in bases or index[:1].isdigit()) and (basis := identified(index, bases)):
        return [(basis,)]
    if not _RUN_OF_NUMBERS.fullmatch(index):
        return []
    return [run for run in _runs(index, bases) if len(set(run)) == len(run)]


def _runs(digits: str, bases: Sequence[str]) -> Iterator[tuple[str, ...]]:
    """The ways to cut digits into the numbers of bases."""
    if not digits:
        yield ()
    for cut in range(1, len(digits) + 1):
        if basis := identified(digits[:cut], bases):
            yield from ((basis, *rest) for rest in _runs(digits[cut:], bases))


class SharedAxis(NamedTuple):
    """A vector written as that of several bases, such as `z01`."""

    name: str
    bases: tuple[str, ...]

    def check(self, frames: Mapping[str, Frame]) -> None:
        """Refuse it unless it is the same vector in all those bases, in every pose."""
        axis = LETTERS.index(self.name[0]) % 3
        first, *others = self.bases
        for other in others:
            if not is_zero(unit(frames[first], axis).dot(unit(frames[other], axis)) - 1):
                raise InputError(
                    Message(
                        "`{name}` stands for an axis that {first} and {second} share, but their "
                        "{letter} axes differ: write the vector of one of them",
                        name=self.name,
                        first=first,
                        second=other,
                        letter=self.name[0],
                    )
                )
