"""Reading formulas with the names of one mechanism, and checking their units."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from mechsolve.dimensions import ACCELERATION, ANGLE, FORCE, MASS, PURE, TORQUE, Dimension
from mechsolve.language import tree as t
from mechsolve.language.parser import parse_equation, parse_formula, parse_value
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation, Tree
from mechsolve.language.units import UNITS, parse_unit
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import (
    InputError,
    located,
)
from mechsolve.model.formulas.basis_names import identified
from mechsolve.model.formulas.declared_names import (
    DeclaredNames,
)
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


@dataclass
class Scope(DeclaredNames):
    """The names of a mechanism. It reads formulas, resolves their names and checks their units."""

    frequencies: set[str] = field(default_factory=set)  # the parameters given in hertz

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
            tree = self.resolve(parsed := parse_value(text, self))
            if self.is_vector(tree):
                self._refuse_lone_letter(parsed)
            self.expect(tree, HomogeneityChecker(self.of_name).scalar(tree), dimension)
            return tree

    def _refuse_lone_letter(self, parsed: Tree) -> None:
        """Where a scalar is due, the `k` of `3*k` is rather a parameter that is not declared."""
        for name in t.names_in(parsed):
            if name in tuple("ijkxyz") and name not in self:
                cause = Message(
                    "unknown name `{name}`: list it under `parameters`. Until then it is the "
                    "ground's unit vector, and a scalar belongs here",
                    name=name,
                )
                raise InputError(cause)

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
            if self.is_vector(relation.left) != self.is_vector(relation.right):
                side = read.left if self.is_vector(relation.left) else read.right
                if t.ZERO not in (read.left, read.right):
                    self._refuse_lone_letter(side)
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
        if isinstance(tree, t.Call) and tree.function == "angle":
            return self._angle(parts)
        if isinstance(tree, t.Call) and tree.function == "trapezoid":
            parts = tuple(map(self._as_value, parts))
        if isinstance(tree, t.Call) and tree.function in ("dot", "times"):
            if not all(map(self.is_vector, parts)):
                return t.Product(parts)
            return t.Call("dot" if tree.function == "dot" else "cross", parts)
        return t.with_children(tree, parts)

    def _angle(self, vectors: tuple[Tree, ...]) -> Tree:
        """The angle between two vectors, or from the first to the second about a third."""
        if not all(map(self.is_vector, vectors)):
            raise InputError(Message("`angle` takes two vectors, and perhaps the axis of the turn"))
        u, v, *axis = vectors
        if not axis:
            sine: Tree = t.Call("norm", (t.Call("cross", (u, v)),))
            return t.Call("atan2", (sine, t.Call("dot", (u, v))))
        (n,) = axis
        sine = t.Call("dot", (t.Call("cross", (u, v)), n))
        # What the two have along the axis is no part of the turn.
        cosine: Tree = t.Call("dot", (t.Call("cross", (n, u)), t.Call("cross", (n, v))))
        if not isinstance(n, t.UnitVector):
            cosine = t.Quotient(cosine, t.Call("norm", (n,)))
        return t.Call("atan2", (sine, cosine))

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


def _is_direction(tree: Tree) -> bool:
    """Whether a vector is made of unit vectors, bare numbers, cosines and sines alone."""
    match tree:
        case t.UnitVector() | t.Number(_, None) | t.Call("cos" | "sin", _):
            return True
        case t.Sum() | t.Negative() | t.Product() | t.Quotient() | t.Call("sqrt" | "cross", _):
            return all(map(_is_direction, t.children(tree)))
    return False
