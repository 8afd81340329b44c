"""Give a result the short form that a textbook solution would have."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import substitute, transform, undotted
from mechsolve.algebra.expr import ONE, Atom, Expr, Monomial, hold, lift, times, total
from mechsolve.algebra.factoring import is_plain_sum, shorten
from mechsolve.algebra.frames import Direction, Frame, turns
from mechsolve.algebra.functions import expand
from mechsolve.algebra.vectors import Vec, across, in_frame
from mechsolve.language.tree import Tree, length, summed
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError
from mechsolve.model.formulas.parameters import Parameters
from mechsolve.model.mechanics.exact_evaluator import Value
from mechsolve.model.mechanism import Model
from mechsolve.symbolic.forms.tree_writer import TreeWriter, basis_of, scaled

_CHOICES = ("abs", "sign", "step", "min", "max")
_MOST_REWRITING = 60_000  # the work budget of each optional rewriting


def substituted(value: Value, values: dict[str, Expr]) -> Value:
    """Substitute symbols in a scalar, or in a vector's coefficients (not in its unit vectors)."""
    if isinstance(value, Vec):
        return value.map(lambda c: substitute(c, values))
    return substitute(value, values)


def change_basis(vector: Vec, source: Frame, target: Frame) -> Vec:
    """The same vector, with the unit vectors of `source` that `target` lacks projected in it."""
    parts: list[tuple[Direction, Expr]] = []
    for direction, coefficient in vector:
        one = Vec([(direction, coefficient)])
        if source.direction(direction.axis) == direction != target.direction(direction.axis):
            path = turns(source, target)
            one = (
                in_frame(target, one.components(target))
                if len(path) > 1
                else Vec(across(direction.axis, path[0])) * coefficient
            )
        parts += one
    return Vec(parts)


def _chosen(kind: str, args: list[Expr], parameters: Parameters) -> Expr | None:
    """The side of a constant `abs`, `sign`, `step`, `min` or `max` that the parameters are on."""
    test = expand(args[0] - args[1] if len(args) > 1 else args[0])
    value = parameters.value(test)
    if value is None:
        signs = {c > 0 for _, c in test}
        if len(signs) > 1 or any(atom.kind not in ("symbol", "sqrt") for atom in test.atoms()):
            return None
        if any(parameters.values.get(name, 1) <= 0 for name in test.symbols):
            return None
        value = 1 if signs.pop() else -1
    if kind in ("min", "max"):
        return args[(value > 0) == (kind == "min")]
    sign = lift((value > 0) - (value < 0))
    return {"abs": args[0] * (sign or ONE), "sign": sign, "step": lift(int(value >= 0))}[kind]


class Simplifier:
    """Shortens exact scalars and vectors, using the bases and parameters of one model."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.write = TreeWriter(model)

    def tree(self, value: Value, basis: str | None = None) -> Tree:
        """The shortest form as a formula tree; a vector is projected in `basis` if one is given."""
        if isinstance(value, Vec) and basis is not None:
            return self.in_basis(value, basis)
        return self.write(self.shortest(value))

    def in_basis(self, vector: Vec, basis: str) -> Tree:
        """The vector as a sum of three simplified components along the named basis."""
        parts = [self.scalar(part) for part in vector.components(self.model.frames[basis])]
        return summed(
            [
                scaled(self.write(hold(part)), self.model.scope.unit_vector(basis, index))
                for index, part in enumerate(parts)
                if part
            ]
        )

    def scalar(self, expr: Expr) -> Expr:
        found = self.shortest(expr)
        assert isinstance(found, Expr)
        return found

    def vector(self, vector: Vec) -> Vec:
        found = self.shortest(vector)
        assert isinstance(found, Vec)
        return found

    def shortest(self, value: Value, frames: Container[Frame] | None = None) -> Value:
        """The shortest form found; a vector only moves to bases among `frames`, if given.

        A derived parameter is replaced by its definition where that shortens the result, or where
        it is only another name for a parameter.
        """
        best = self._shortened(value, frames)
        derived = self.model.parameters.derived
        with attempt(_MOST_REWRITING, "unfolding derived parameters", may_divide=True):
            if len(best.symbols & derived.keys()) > 1:
                aliases = {name: e for name, e in derived.items() if e.size <= 3}
                best = min(best, self._shortened(substituted(best, aliases), frames), key=self.size)
            for name in reversed(derived):
                if name in best.symbols:
                    option = self._shortened(substituted(best, {name: derived[name]}), frames)
                    alias = derived[name].atom() is not None and derived[name].size == 1
                    if self.size(option) < self.size(best) + alias:
                        best = option
        return best

    def by_rates(self, expr: Expr, leading: frozenset[str] = frozenset()) -> Expr:
        """Collect terms by accelerations, products of speeds and `leading` names (gravity).

        This is the usual form of an equation of motion, M(q)·q̈ + C(q, q̇) + g(q). The shortest
        form is returned instead when this one is much longer.
        """
        best = self.scalar(expr)
        names = {n for n in best.symbols if undotted(n)[1] and undotted(n)[0] in self.model.moving}
        names |= leading & best.symbols
        with attempt(_MOST_REWRITING, "collecting terms by rates"):
            groups: dict[Monomial, list[Expr]] = defaultdict(list)
            for monomial, c in expand(
                best, lambda atom: is_plain_sum(atom) or not atom.symbols & names
            ):
                rates = tuple(
                    f
                    for f in monomial
                    if f[0].symbols <= names and f[0].kind in ("symbol", "group")
                )
                groups[rates].append(Expr({times(monomial, rates, -1): c}))
            gathered = total(
                hold(shorten(total(terms))) * Expr({m: 1}) for m, terms in groups.items()
            )
            if names and self.size(gathered) <= self.size(best) * (1.7 if best.size > 14 else 1):
                return gathered
        return best

    def size(self, value: Value) -> int:
        """The number of names and numbers in the value once written."""
        return length(self.write(value))

    def plain(self, expr: Expr) -> Expr:
        """Write |L| as L and sign(L) as 1, for parameters whose values are positive.

        The ends of distributed loads, and of their pieces, keep the order that the file gives them.
        """
        has_segments = any(load.distribution for load in self.model.loads)

        def unsigned(atom: Atom, args: list[Expr]) -> Expr | None:
            parameters = self.model.parameters
            constants = {"pi", *parameters.written}
            if has_segments and atom.kind in _CHOICES and atom.symbols <= constants:
                return _chosen(atom.kind, args, parameters)
            if atom.kind not in ("abs", "sign") or args[0].symbols - constants:
                return None
            positive = all(c > 0 for _, c in args[0]) and parameters.sign(args[0]) > 0
            return (args[0] if atom.kind == "abs" else ONE) if positive else None

        try:
            return transform(expr, unsigned)
        except ZeroDivisionError:
            if has_segments:
                raise NoAnswerError(Message("this formula divides by zero")) from None
            raise

    def _shortened(self, value: Value, frames: Container[Frame] | None) -> Value:
        """Shorten a scalar; for a vector, also search its bases by first-improvement descent."""
        if isinstance(value, Expr):
            return self.plain(shorten(self.plain(value)))
        best = self.named(value).map(self.plain).map(shorten)
        with attempt(_MOST_REWRITING, "changing the bases of a vector"):
            size = self.size(best)
            improved = len(best.parts) <= 12
            while improved:
                improved = False
                for option in self._neighbours(best, frames):
                    if (smaller := self.size(option)) < size:
                        best, size, improved = option, smaller, True
                        break
        return best

    def named(self, vector: Vec) -> Vec:
        """The same vector, using only unit vectors that have a name in the file."""
        parts: list[tuple[Direction, Expr]] = []
        for direction, coefficient in vector:
            one = Vec([(direction, coefficient)])
            parts += one if basis_of(direction) else self._nearest_named(direction) * coefficient
        return Vec(parts)

    def _nearest_named(self, direction: Direction) -> Vec:
        """A unit vector projected in the nearest named frame, found by breadth-first search."""
        one = Vec([(direction, ONE)])
        level, seen = [direction.frame], {direction.frame}
        while not any(frame.names for frame in level):
            level = [f for frame in level for f in frame.neighbours() if f not in seen]
            seen.update(level)
        options = [in_frame(frame, one.components(frame)) for frame in level if frame.names]
        return min(options, key=lambda option: option.size)

    def _neighbours(self, vector: Vec, allowed: Container[Frame] | None) -> Iterator[Vec]:
        """The vector with one basis projected in an adjacent one, wherever terms may merge."""
        frames = dict.fromkeys(frame for u, _ in vector for frame in u.holders() if frame.names)
        for source in frames:
            for target in source.neighbours():
                if not target.names or (allowed is not None and target not in allowed):
                    continue
                axis = turns(source, target)[0].axis
                held = [
                    sum(frame.direction(i) in vector.parts for i in range(3) if i != axis)
                    for frame in (source, target)
                ]
                sides = [f.direction(i) for f in (source, target) for i in range(3) if i != axis]
                parts = [vector.parts[each] for each in sides if each in vector.parts]
                angle = turns(source, target)[0].angle.symbols
                merges = held[1] or any(angle & part.symbols for part in parts)
                # Long coefficients have too many terms for all of them to merge.
                if held[0] and len(parts) > 1 and merges and sum(c.size for c in parts) <= 40:
                    yield change_basis(vector, source, target).map(shorten)
