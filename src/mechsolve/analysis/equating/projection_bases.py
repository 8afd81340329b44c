"""Vector equations projected on a basis, and the choice of that basis."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from mechsolve.algebra.trig import is_zero, tidy
from mechsolve.algebra.vectors import Vec, unit
from mechsolve.messages.catalogue import Message, joined
from mechsolve.model.mechanism import Model

_MOST_BASES = 6  # that are compared


def bases_of(model: Model, solids: Iterable[str]) -> list[str]:
    """The bases that are fixed in these solids, each solid's own first."""
    return [
        basis
        for solid in solids
        for basis in (solid, *(b for b, s in model.basis_solid.items() if s == solid))
    ]


def shortest_basis(model: Model, vectors: Sequence[Vec], bases: Iterable[str]) -> str:
    """The first of these bases, unless the vectors are clearly shorter in another."""
    distinct = {model.frames[basis]: basis for basis in reversed(list(bases))}
    options = [basis for basis in dict.fromkeys(bases) if basis in distinct.values()][:_MOST_BASES]

    def cost(basis: str) -> float:
        parts = (part for vector in vectors for part in vector.components(model.frames[basis]))
        return sum(tidy(part).size for part in parts) * (0.8 if basis == options[0] else 1)

    return min(options, key=cost) if len(options) > 1 else options[0]


def useful_axes(model: Model, basis: str, along_normal: bool) -> list[int]:
    """The three axes; in a plane problem, those that see the plane, or else its normal."""
    if model.plane is None:
        return [0, 1, 2]
    cosines = [model.plane.dot(unit(model.frames[basis], index)) for index in range(3)]
    if along_normal:
        return [index for index in range(3) if not is_zero(cosines[index])][:1]
    return [index for index in range(3) if not is_zero(cosines[index] ** 2 - 1)]


def axis_list(model: Model, basis: str, axes: Iterable[int]) -> Message:
    """`x0, y0`, for a sentence."""
    return joined(", ", [model.scope.unit_vector(basis, index) for index in axes])
