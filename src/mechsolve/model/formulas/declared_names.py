"""What the names of a formula stand for in one mechanism."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from mechsolve.algebra.calculus import undotted
from mechsolve.algebra.frames import Frame
from mechsolve.dimensions import PURE, TIME, Dimension
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.spelling import GREEK
from mechsolve.language.tree import Tree
from mechsolve.language.units import UNITS
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import (
    InputError,
    Mistakes,
    located,
    place_of,
    suggestion,
    text_being_read,
)
from mechsolve.model.formulas.basis_names import SharedAxis, identified, primed, readings
from mechsolve.model.formulas.homogeneity import (
    UNKNOWN,
    FormulaType,
    combined,
)

COUNTS = ("mobility", "hyperstatism")
BUILT_IN = {
    "pi": FormulaType(PURE),
    "t": FormulaType(TIME),
    **dict.fromkeys(COUNTS, FormulaType(PURE)),
}
HIGHEST_RATE = 4
_NUMBERED_VECTOR = re.compile(r"[xyz][0-9]+'*")


@dataclass
class DeclaredNames:
    """The solids, bases, points, constants and variables of a mechanism, looked up by name."""

    solids: list[str]
    bases: list[str]
    points: list[str]
    constants: dict[str, FormulaType] = field(default_factory=dict)  # parameters and actuators
    variables: dict[str, Dimension] = field(default_factory=dict)
    origin: str = ""  # once the points are placed
    letters: str = ""  # the family of the first unit vector read
    frames: Mapping[str, Frame] | None = None  # once the bases are oriented
    shared_axes: dict[SharedAxis, str] = field(default_factory=dict)  # read before that, and where
    absent_limits: frozenset[str] = frozenset()  # the names that dry friction would add

    def __contains__(self, name: object) -> bool:
        return name in self.constants or undotted(str(name))[0] in self.variables

    def reads(self, name: str) -> bool:
        """Whether a name is the file's, a point or a vector, so that it is no new parameter."""
        return bool(
            name in self
            or name in BUILT_IN
            or name in self.points
            or self._basis_of(name)
            or self._splits(name)
            or readings(name, self.bases)
            or _NUMBERED_VECTOR.fullmatch(primed(name))
        )

    def check_shared_axes(self, frames: Mapping[str, Frame]) -> None:
        """Refuse each `z01` read so far that its bases don't share; later ones, as they come."""
        self.frames = frames
        mistakes = Mistakes()
        for axis, text in self.shared_axes.items():
            with mistakes.gather(), located(text):
                axis.check(frames)
        mistakes.stop_if_any()

    def of_name(self, name: str) -> FormulaType:
        """The type of a name. Each dot of a rate divides its variable's dimension by a time."""
        base, order = undotted(name)
        if name not in self.constants and base in self.variables:
            return FormulaType(combined(self.variables[base], TIME, -order))
        return self.constants.get(name) or BUILT_IN.get(name, UNKNOWN)

    def point(self, name: str) -> str:
        return _among(name, self.points, "point")

    def solid(self, name: str) -> str:
        """The file's id of a solid, which may be written `1` for `S1`, or the reverse."""
        found = identified(name, self.bases)
        return found if found and found in self.solids else _among(name, self.solids, "solid")

    def basis(self, name: str) -> str:
        return identified(name, self.bases) or _among(name, self.bases, "basis")

    def variable(self, name: str) -> str:
        return _among(name, list(self.variables), "variable")

    def _splits(self, name: str) -> list[tuple[str, str]]:
        """The ways to read a name as two points."""
        pairs = [(name[:cut], name[cut:]) for cut in range(1, len(name))]
        return [pair for pair in pairs if pair[0] in self.points and pair[1] in self.points]

    def _basis_of(self, name: str) -> str | None:
        rest = name[1:] if name[0] in "xyzijk" else ""
        return next((b for b in (rest, rest.removeprefix("_")) if b in self.bases), None)

    def chord(self, start: str, end: str) -> t.Chord:
        """The vector between two points, written `AB` where that reads in one way only."""
        name = start + end
        taken = name in self or name in BUILT_IN or self._basis_of(name)
        return t.Chord(start, end, short=not taken and len(self._splits(name)) == 1)

    def unit_vector(self, basis: str, index: int) -> Tree:
        """In the file's family of letters, unless a declared name has that spelling."""
        family = self.letters or "xyz"
        vector = t.UnitVector(family[index], basis)
        other = "ijk" if family == "xyz" else "xyz"
        return t.UnitVector(other[index], basis) if plain(vector) in self else vector

    def _vector_of(self, name: str, bases: tuple[str, ...]) -> Tree:
        """The unit vector that a name stands for in each of these bases."""
        self.letters = self.letters or ("xyz" if name[0] in "xyz" else "ijk")
        if len(bases) > 1:
            axis = SharedAxis(name, bases)
            if self.frames is not None:
                axis.check(self.frames)
            elif not place_of(self.shared_axes.get(axis)):
                self.shared_axes[axis] = text_being_read() or name
        return t.UnitVector(name[0], bases[0])

    def _name(self, name: str) -> Tree:
        if name in self or name in BUILT_IN:
            if name not in self.constants and undotted(name)[1] > HIGHEST_RATE:
                raise InputError(
                    Message(
                        "`{name}`: derivatives go up to order {order}",
                        name=name,
                        order=HIGHEST_RATE,
                    )
                )
            return t.Name(name)
        if basis := self._basis_of(name):
            return self._vector_of(name, (basis,))
        splits = self._splits(name)
        if len(splits) == 1:
            return t.Chord(*splits[0], short=True)
        if splits:
            ways = joined(Message(" or "), (f"`vec({start},{end})`" for start, end in splits))
            raise InputError(Message("`{name}` is ambiguous: write {ways}", name=name, ways=ways))
        if name in self.points:
            raise InputError(
                Message(
                    "`{name}` is a point; a vector takes two, as in `{example}`",
                    name=name,
                    example=plain(self.chord(self.points[0], name)),
                )
            )
        if len(found := readings(name, self.bases)) == 1:
            return self._vector_of(name, found[0])
        if found:
            ways = joined(
                Message(" or "), (f"`{plain(t.UnitVector(name[0], run[0]))}`" for run in found)
            )
            raise InputError(Message("`{name}` is ambiguous: write {ways}", name=name, ways=ways))
        if undotted(name)[0] in self.constants:
            raise InputError(
                Message(
                    "`{name}` is not a joint's variable, so it has no rate", name=undotted(name)[0]
                )
            )
        if name in UNITS and len(name) > 2 and name not in GREEK:
            raise InputError(
                Message(
                    "the unit `{name}` has no number; on a command line, write `30{name}` or "
                    "use quotes",
                    name=name,
                )
            )
        self._refuse_friction_limit(name)
        for cut in range(1, len(name)):
            if name[:cut] in self and (name[cut:] in self or readings(name[cut:], self.bases)):
                product = f"{name[:cut]}*{name[cut:]}"
                raise InputError(
                    Message(
                        "unknown name `{name}`; did you mean `{product}`?",
                        name=name,
                        product=product,
                    )
                )
        if _NUMBERED_VECTOR.fullmatch(primed(name)):
            raise InputError(
                Message(
                    "unknown name `{name}`: there is no solid or basis {basis}",
                    name=primed(name),
                    basis=primed(name)[1:],
                )
            )
        vectors = [letter + basis for basis in self.bases for letter in "xyz"]
        rates = [f"{variable}_dot" for variable in self.variables]
        known = [*self.constants, *self.variables, *rates, *BUILT_IN, *vectors]
        raise InputError(
            Message("unknown name `{name}`{hint}", name=name, hint=suggestion(name, known))
        )

    def _refuse_friction_limit(self, name: str) -> None:
        """Say what the file lacks for `friction_needed` or `C_max` to have a meaning."""
        if name in self.absent_limits:
            cause = Message(
                "`{name}` is a limit of dry friction, but no joint has `friction`: add `friction: "
                "f` to each joint that rubs, with a `radius` on a pivot, a rotule or a screw",
                name=name,
            )
            raise InputError(cause)
        stem, _, end = name.rpartition("_")
        is_bound = stem and end in ("min", "max") and stem not in self
        # While the file is read, such a name is rather a parameter that is not listed.
        if is_bound and not place_of(text_being_read()) and not suggestion(name, self.constants):
            cause = Message(
                "unknown name `{name}`: it would bound the effort that friction holds, in a file "
                "with `actuator: {stem}` on a joint and `friction` on those that rub",
                name=name,
                stem=stem,
            )
            raise InputError(cause)


def _among(name: str, known: list[str], what: str) -> str:
    """The name, refused unless it is a known point, solid, basis or variable, as `what` says."""
    if name in known:
        return str(name)
    hint = suggestion(name, known)
    if not hint and known:
        hint = Message("; the file has {names}", names=", ".join(known[:20]))
    hint = hint or Message("; the file has none")
    causes = {
        "point": Message("unknown point `{name}`{hint}", name=name, hint=hint),
        "solid": Message("unknown solid `{name}`{hint}", name=name, hint=hint),
        "basis": Message("unknown basis `{name}`{hint}", name=name, hint=hint),
        "variable": Message("unknown variable `{name}`{hint}", name=name, hint=hint),
    }
    with located(name):
        raise InputError(causes[what])
