"""The lengths and the directions of a plane drawing, as parameters that a law can name."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction

from mechsolve.algebra.expr import Expr
from mechsolve.description.entry_records import BasisRecord
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.messages.errors import Text
from mechsolve.model.build.drawings.exact_text import scalar_text
from mechsolve.model.formulas.scope import Scope


class DrawnDimensions:
    """Writes a chord AB of a solid as `L_AB*x_AB`, in a basis turned by `phi_AB` about z.

    `is_useful` is false for a drawing that these names would not serve: one in space, one whose
    slanted chords have round numbers, or one with equal lengths, whose laws are special cases.
    """

    def __init__(self) -> None:
        self.parameters: dict[Text, Text | None] = {}
        self.bases: dict[Text, BasisRecord] = {}
        self._squares: list[Fraction] = []
        self._in_space = self._is_measured = False

    @property
    def is_useful(self) -> bool:
        distinct = len(set(self._squares)) == len(self._squares)
        return self._is_measured and distinct and not self._in_space

    def chord(
        self, start: str, end: str, solid: str, parts: Sequence[Expr], scope: Scope
    ) -> str | None:
        """The text of a chord that has these components; None if it keeps them."""
        (x, y, _), pair = (part.rational() for part in parts), re.sub(r"\W|_", "", start + end)
        self._in_space |= bool(parts[2])
        length, angle = Text(f"L_{pair}"), Text(f"phi_{pair}")
        taken = {*scope.constants, *scope.variables, *scope.bases, *self.parameters}
        if x is None or y is None or not (x or y) or taken & {length, angle, pair}:
            return None
        self._squares.append(Fraction(x**2 + y**2))
        a, b = (scalar_text(part * (-1 if part.leading() < 0 else 1)) for part in parts[:2])
        if not (x and y):
            self.parameters[length] = Text(a if x else b)
            along = t.Product((t.Name(length), scope.unit_vector(solid, 0 if x else 1)))
            return plain(along if x + y > 0 else t.Negative(along))
        self._is_measured |= any(float(f"{float(c):.2g}") != float(c) for c in (x, y))
        self.parameters[length] = Text(f"sqrt(({a})^2 + ({b})^2)")
        self.parameters[angle] = Text(f"atan2({scalar_text(parts[1])}, {scalar_text(parts[0])})")
        self.bases[Text(pair)] = BasisRecord.model_construct(
            from_=Text(solid), axis=Text(plain(scope.unit_vector(solid, 2))), angle=angle
        )
        return f"{length}*x_{pair}"
