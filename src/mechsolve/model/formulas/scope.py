"""What the names of a formula stand for in one mechanism."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from mechsolve.algebra.calculus import undotted
from mechsolve.algebra.frames import Frame
from mechsolve.dimensions import ACCELERATION, ANGLE, FORCE, MASS, PURE, TIME, TORQUE, Dimension
from mechsolve.language import tree as t
from mechsolve.language.parser import parse_equation, parse_formula, parse_value
from mechsolve.language.plain_text import plain
from mechsolve.language.spelling import GREEK
from mechsolve.language.tree import Relation, Tree
from mechsolve.language.units import UNITS, parse_unit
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
from mechsolve.model.formulas.hertz import in_hertz, warn_of_hertz
from mechsolve.model.formulas.homogeneity import (
    UNKNOWN,
    FormulaType,
    HomogeneityChecker,
    InhomogeneousError,
    clash,
    combined,
    labelled,
    named,
)
from mechsolve.model.formulas.point_vectors import with_chords
from mechsolve.quantities import Subject

COUNTS = ("mobility", "hyperstatism")
BUILT_IN = {
    "pi": FormulaType(PURE),
    "t": FormulaType(TIME),
    **dict.fromkeys(COUNTS, FormulaType(PURE)),
}
HIGHEST_RATE = 4
_NUMBERED_VECTOR = re.compile(r"[xyz][0-9]+'*")


@dataclass
class Scope:
    """The names of a mechanism. It reads formulas, resolves their names and checks their units."""

    solids: list[str]
    bases: list[str]
    points: list[str]
    constants: dict[str, FormulaType] = field(default_factory=dict)  # parameters and actuators
    variables: dict[str, Dimension] = field(default_factory=dict)
    origin: str = ""  # once the points are placed
    letters: str = ""  # the family of the first unit vector read
    frequencies: set[str] = field(default_factory=set)  # the parameters given in hertz
    frames: Mapping[str, Frame] | None = None  # once the bases are oriented
    shared_axes: dict[SharedAxis, str] = field(default_factory=dict)  # read before that, and where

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

    def kind(self, tree: Tree) -> FormulaType:
        """The type of a formula. Raises `InputError` unless it is homogeneous."""
        return HomogeneityChecker(self.of_name)(tree)

    def dimension(self, tree: Tree) -> Dimension | None:
        """The dimension that a formula's value is labelled with, if it is known."""
        found = self.kind(tree).dimension
        return found and labelled(found)

    def formula(self, text: str) -> Tree:
        """Read a scalar or a vector."""
        with located(text):
            tree = self.resolve(parse_formula(text, self))
            self.kind(tree)
            self._check_terms(tree)
            return tree

    def scalar(self, text: str, dimension: Dimension | None = None) -> Tree:
        """Read a scalar where a value is expected, so that `2 m` is two metres."""
        with located(text):
            tree = self.resolve(parse_value(text, self))
            self.expect(tree, HomogeneityChecker(self.of_name).scalar(tree), dimension)
            return tree

    def vector(self, text: str, dimension: Dimension | None = None) -> Tree:
        """Read a vector, of that dimension if one is given."""
        with located(text):
            return self.checked_vector(parse_formula(text, self), dimension)

    def checked_vector(self, parsed: Tree, dimension: Dimension | None) -> Tree:
        tree = self.resolve(parsed)
        if not self.is_vector(tree):
            tree = self._shadowed_vector(tree, dimension)
        kind = HomogeneityChecker(self.of_name).vector(tree)
        if dimension in (FORCE, TORQUE) and _is_direction(tree):
            kind = kind._replace(firm=False)  # `-y0` is `-1*y0`: one newton
        self.expect(tree, kind, dimension)
        return tree

    def _shadowed_vector(self, scalar: Tree, dimension: Dimension | None) -> Tree:
        """Beside a distance named `y`, an axis `y` or a gravity `-g*y` still names the vector.

        A force `-k*y` may just as well lack its vector, so it is refused.
        """
        match scalar:
            case t.Negative(operand):
                return t.Negative(self._shadowed_vector(operand, dimension))
            case t.Name("x" | "y" | "z" as name) if dimension is None:
                return self._vector_of(name, (self.bases[0],))
            case t.Product((*size, t.Name("x" | "y" | "z" as name))) if dimension == ACCELERATION:
                return t.Product((*size, self._vector_of(name, (self.bases[0],))))
            case t.Product((*_, t.Name("x" | "y" | "z" as name))):
                cause = Message(
                    "a vector belongs here, but `{name}` is a scalar of this file: the ground's "
                    "vector is `{vector}`",
                    name=name,
                    vector=plain(t.UnitVector(name, self.bases[0])),
                )
                raise InputError(cause)
        return scalar

    def equation(self, text: str, homogeneous: bool = True) -> Relation:
        """Read an equation. Unless `homogeneous`, the units of its names are not checked."""
        with located(text):
            read = parse_equation(text, self)
            relation = Relation(self.resolve(read.left), self.resolve(read.right))
            checker = HomogeneityChecker(self.of_name if homogeneous else self._shape_only)
            try:
                self.compare(relation, checker)
            except InhomogeneousError as error:
                # Beside a declared g, `9 g` is nine times it wherever grams make no sense.
                try:
                    left, right = (parse_formula(side, self) for side in text.split("=", 1))
                    relation = Relation(self.resolve(left), self.resolve(right))
                    self.compare(relation, checker)
                except InputError:
                    raise error from None
            for side, other in ((relation.left, relation.right), (relation.right, relation.left)):
                if homogeneous and in_hertz(side, self.frequencies):
                    self._check_hertz(side, self.kind(other).dimension)
            return relation

    def compare(self, relation: Relation, checker: HomogeneityChecker) -> FormulaType:
        """The common type of the two sides of an equation."""
        return checker.alike((relation.left, relation.right), Message("set equal to"))

    def is_vector(self, tree: Tree) -> bool:
        match tree:
            case t.UnitVector() | t.Chord() | t.Call("cross" | "vector", _):
                return True
            case t.Quantity() | t.Call() | t.Power():
                return isinstance(tree, t.Quantity) and tree.row.is_vector
        return any(map(self.is_vector, t.children(tree)))

    def _shape_only(self, name: str) -> FormulaType:
        return UNKNOWN

    def expect(self, tree: Tree, kind: FormulaType, dimension: Dimension | None) -> None:
        """Refuse a formula that is not of that dimension."""
        self._check_terms(tree)
        if dimension is None:
            return
        if clash(kind, FormulaType(dimension)):
            assert kind.dimension
            found, wanted = named(kind.dimension), named(dimension)
            raise InhomogeneousError(
                Message(
                    "`{formula}` is in {found}, where {wanted} is expected",
                    formula=plain(tree),
                    found=found,
                    wanted=wanted,
                )
            )
        if kind.dimension and kind.dimension[:3] != dimension[:3]:
            self._refuse_shadowed_unit(tree, dimension)
        self._check_hertz(tree, dimension)
        self._infer(tree, dimension)

    def _check_hertz(self, tree: Tree, dimension: Dimension | None) -> None:
        """Note each term that gives an angle, or its rate, from hertz."""
        if dimension is None or not dimension.rad or dimension.m or dimension.kg:
            return
        for term in tree.terms if isinstance(tree, t.Sum) else (tree,):
            if in_hertz(term, self.frequencies) and not (self.kind(term).dimension or PURE).rad:
                warn_of_hertz(term)

    def _check_terms(self, tree: Tree) -> None:
        """Look for a shadowed unit among the terms that are added or compared, as in `x - 2 m`."""
        if UNITS.keys().isdisjoint(t.names_in(tree)):
            return
        for node in t.walk(tree):
            match node:
                case t.Sum(terms) | t.Call("min" | "max", terms):
                    whole = self.kind(node)
                    for term in terms if whole.firm and whole.dimension else ():
                        found = self.kind(term).dimension
                        if found and whole.dimension and found[:3] != whole.dimension[:3]:
                            self._refuse_shadowed_unit(term, whole.dimension)

    def _refuse_shadowed_unit(self, tree: Tree, dimension: Dimension) -> None:
        """Beside a mass named `m`, `0.3 m` inside a formula is a multiple of that mass."""
        for node in t.walk(tree):
            match node:
                case t.Product((t.Number(_, None) as number, t.Name(name), *_)) if name in UNITS:
                    if self._fits_as_unit(tree, name, dimension):
                        typed = f"{plain(number)} {name}"
                        raise InhomogeneousError(
                            Message(
                                "`{text}` is read as a multiple of the parameter {name}, "
                                "not as a unit: "
                                "make it a parameter of its own",
                                text=typed,
                                name=name,
                            )
                        )

    def _fits_as_unit(self, tree: Tree, name: str, dimension: Dimension) -> bool:
        """Whether the formula has that dimension once the parameter `name` is read as a unit."""
        meant = parse_unit(name).dimension
        if name not in self.constants or self.of_name(name).dimension in (None, meant):
            return False
        kinds = self.constants | {name: FormulaType(meant)}
        found = replace(self, constants=kinds).kind(tree).dimension
        return found is not None and found[:3] == dimension[:3]

    def _infer(self, tree: Tree, dimension: Dimension) -> None:
        """Give a parameter written without a unit the one that its use shows, for the labels."""
        match tree:
            case t.Name(name) if self.constants.get(name) == UNKNOWN:
                self.constants[name] = FormulaType(dimension, firm=False)
            case t.Sum() | t.Negative():
                for term in t.children(tree):
                    self._infer(term, dimension)
            case t.Quotient(top, bottom) if below := self.kind(bottom).dimension:
                self._infer(top, combined(dimension, below))
            case t.Product(factors):
                found = [self.kind(factor).dimension for factor in factors]
                if found.count(None) == 1:
                    for known in filter(None, found):
                        dimension = combined(dimension, known, -1)
                    self._infer(factors[found.index(None)], dimension)

    def resolve(self, tree: Tree) -> Tree:
        """Tell unit vectors and chords from names, and scalar products from plain ones."""
        tree = with_chords(tree, lambda name: name in self.points and name not in self, self.origin)
        match tree:
            case t.Name(name):
                return self._name(name)
            case t.Chord(start, end):
                return self.chord(self.point(start), self.point(end))
            case t.Quantity(_, point, solids, other):
                for name in filter(None, (point, tree.through)):
                    self.point(name)
                solids = tuple(map(self.solid, solids))
                if tree.row.subject is Subject.BODY:
                    solids = tuple(dict.fromkeys(solids))
                    return replace(tree, solids=solids, other=other and self.basis(other))
                basis = identified(other, self.bases) if tree.row.subject is Subject.BASIS else None
                other, ref = basis or (other and self.solid(other)), tree.ref
                return replace(tree, solids=solids, other=other, ref=ref and self.solid(ref))
        parts = tuple(map(self.resolve, t.children(tree)))
        # Between two vectors, `^` can only be the keyboard's `∧`.
        if isinstance(tree, t.Power) and all(map(self.is_vector, parts)):
            return t.Call("cross", parts)
        if isinstance(tree, t.Call) and tree.function in ("sin", "cos"):
            self._check_hertz(parts[0], ANGLE)
        if isinstance(tree, t.Call) and tree.function == "trapezoid":
            parts = tuple(map(self._as_value, parts))
        if isinstance(tree, t.Call) and tree.function in ("dot", "times"):
            if not all(map(self.is_vector, parts)):
                return t.Product(parts)
            return t.Call("dot" if tree.function == "dot" else "cross", parts)
        return t.with_children(tree, parts)

    def _as_value(self, tree: Tree) -> Tree:
        """Where a length is due, `0.3 m` is metres even beside a mass named `m`."""
        match tree:
            case t.Negative(operand):
                return t.Negative(self._as_value(operand))
            case t.Product((t.Number(value, None), t.Name("m"))) if (
                self.of_name("m").dimension == MASS
            ):
                return t.Number(value, parse_unit("m"))
        return tree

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


def _is_direction(tree: Tree) -> bool:
    """Whether a vector is made of unit vectors, bare numbers, cosines and sines alone."""
    match tree:
        case t.UnitVector() | t.Number(_, None) | t.Call("cos" | "sin", _):
            return True
        case t.Sum() | t.Negative() | t.Product() | t.Quotient() | t.Call("sqrt" | "cross", _):
            return all(map(_is_direction, t.children(tree)))
    return False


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
