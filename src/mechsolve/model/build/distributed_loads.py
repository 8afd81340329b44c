"""A load spread along a segment, brought to a force at its first end and a torque."""

from __future__ import annotations

from dataclasses import replace

from mechsolve.algebra.budget import TooLargeError, budget
from mechsolve.algebra.calculus import transform
from mechsolve.algebra.expr import ONE, ZERO, Atom, Expr, hold, symbol
from mechsolve.algebra.factoring import shorten
from mechsolve.algebra.functions import call, expand, sqrt
from mechsolve.algebra.trig import is_zero, tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.description.entry_records import LoadRecord
from mechsolve.dimensions import LENGTH, Dimension
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text, located, placed
from mechsolve.messages.notes import note
from mechsolve.model.build.load_integrals import LoadIntegrator
from mechsolve.model.formulas.declared_names import BUILT_IN
from mechsolve.model.formulas.exact_trees import tree_of
from mechsolve.model.formulas.homogeneity import FormulaType
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.model.formulas.parameters import Parameters
from mechsolve.model.formulas.scope import Scope
from mechsolve.model.mechanics.exact_evaluator import ExactEvaluator
from mechsolve.model.mechanism import Distribution, Load, Model
from mechsolve.quantities import Subject

_PER_LENGTH = Dimension(kg=1, s=-2)
_WORK = 400_000


def read_distributed(record: LoadRecord, solid: str, model: Model) -> Load:
    """An entry of `loads` with a force q(s) per unit length, along a segment AB of direction u.

    Its resultant is ∫ q ds, and its moment at A is u ∧ ∫ s q ds.
    """
    if not (record.along and record.per_length) or record.at or record.force or record.torque:
        cause = Message(
            "a distributed load has `along` and `per_length`, and no `at`, `force` or `torque`"
        )
        raise InputError(cause, record.place)
    start, end = map(model.scope.point, record.along)
    chord = model.points.chord(start, end)
    length, guard = _signed_length(chord, model.parameters, record.given["along"])
    if not length or model.parameters.value(length) == 0:
        raise InputError(Message("this segment has no length"), record.given["along"])
    name, density = _read_density(record, record.per_length, model)
    integrate, terms = LoadIntegrator(name, model.parameters), _Terms(name, model.scope)
    with located(record.per_length):
        try:
            with budget(_WORK):
                parts = terms.of_vector(density)
                integrals = [
                    [(integrate(c * weight, ZERO, length) * scale, u) for c, u in parts]
                    for weight, scale in ((ONE, guard), (symbol(name), guard / length))
                ]
        except (TooLargeError, ZeroDivisionError):
            raise InputError(
                Message("this load varies too fast to be integrated: give it in several pieces")
            ) from None
    force, at_end = map(terms.tree, integrals)
    torque = t.Call("cross", (model.scope.chord(start, end), at_end))
    across = [chord.cross(ExactEvaluator(model).vector(u)) for _, u in parts]
    is_across = not all(is_zero(each.dot(each)) for each in across)
    spread = Distribution(
        end, name, density, tree_of(length), at_end, integrate.is_numeric, is_across
    )
    by = model.scope.solid(record.by) if record.by else None
    return Load(solid, start, force, torque, by, spread)


def _signed_length(chord: Vec, parameters: Parameters, place: str) -> tuple[Expr, Expr]:
    """A length with |L − a| written L − a, if the file tells its sign, and a factor of 1.

    That factor has no value for parameters that swap the ends, so that no result has one either.
    If empty parameters decide, the segment is taken to run the way of its axis.
    """
    guards = [ONE]

    def assumed(gap: Expr) -> Expr | None:
        for _, part in chord if len(chord.parts) == 1 else ():
            if is_zero(part - gap) or is_zero(part + gap):
                hint = Message(
                    "the segment is taken to have the length {length}: if that is negative, write "
                    "its ends in the other order",
                    length=plain(tree_of(Expr(dict(sorted(expand(part), key=lambda e: -e[1]))))),
                )
                note(placed(place, hint))
                return part
        return None

    def bare(atom: Atom, args: list[Expr]) -> Expr | None:
        if atom.kind != "abs" or atom.symbols - {"pi", *parameters.written}:
            return None
        if parameters.value(args[0]) is None and len({c > 0 for _, c in args[0]}) > 1:
            return assumed(args[0])
        positive = args[0] * parameters.sign(args[0])
        guards.append(guards[-1] * sqrt(call("sign", positive)))
        return positive

    length = sqrt(shorten(tidy(chord.dot(chord))))
    return hold(transform(length, bare)), guards[-1]


def _read_density(record: LoadRecord, text: Text, model: Model) -> tuple[str, Tree]:
    """The name of the abscissa, and the force per unit length."""
    scope, name = model.scope, str(record.abscissa or "s")
    if name in scope or name in BUILT_IN:
        if record.abscissa or name in t.names_in(scope.formula(text)):
            cause = Message(
                "`{name}` is a name of the file, so it can't also be the distance along the "
                "segment: choose another, as in `abscissa: u`",
                name=name,
            )
            raise InputError(cause, (record.abscissa or text).place)
        while name in scope:
            name += "s"
    inner = replace(scope, constants=scope.constants | {name: FormulaType(LENGTH)})
    density = inner.vector(text, _PER_LENGTH)
    scope.constants.update({key: inner.constants[key] for key in scope.constants})
    model.refuse_efforts(density, text, Message("a load"))
    for node in t.walk(density):
        if isinstance(node, t.Quantity) and node.row.subject is Subject.LOADS:
            cause = Message(
                "`{name}` is a result, so it can't be used in {where}",
                name=plain(node),
                where=Message("a load"),
            )
            raise InputError(cause, text.place)
    return name, density


class _Terms(ExactInterpreter):
    """Writes a vector as Σ c(s)·u, where no u depends on the abscissa s.

    A scalar that only the pose can give, such as `x1.y0`, is held by a symbol meanwhile.
    """

    def __init__(self, abscissa: str, scope: Scope) -> None:
        super().__init__({})
        self._abscissa, self._scope = abscissa, scope
        self._held: dict[Tree, str] = {}

    def of_vector(self, tree: Tree) -> list[tuple[Expr, Tree]]:
        match tree:
            case t.Negative(operand):
                return [(-c, u) for c, u in self.of_vector(operand)]
            case t.Sum(terms):
                return [part for term in terms for part in self.of_vector(term)]
            case t.Quotient(top, bottom):
                return [(c / hold(self.scalar(bottom)), u) for c, u in self.of_vector(top)]
            case t.Product(factors) if self._scope.is_vector(tree):
                vector = next(filter(self._scope.is_vector, factors))
                size = self.scalar(t.Product((t.ONE, *(f for f in factors if f is not vector))))
                return [(c * hold(size), u) for c, u in self.of_vector(vector)]
            case t.Call("cross", (first, second)):
                return [
                    (a * b, t.Call("cross", (u, v)))
                    for a, u in self.of_vector(first)
                    for b, v in self.of_vector(second)
                ]
        return [(ONE, tree)] if self._scope.is_vector(tree) else []

    def read(self, tree: Tree) -> Expr:
        match tree:
            case t.Call("norm", (vector,)) if self._scope.is_vector(vector):
                if self._abscissa not in t.names_in(vector):
                    return self._symbol(tree)
                return sqrt(self.read(t.Call("dot", (vector, vector))))
            case t.Call("dot", (first, second)):
                products = (
                    a * b * self._symbol(t.Call("dot", (u, v)))
                    for a, u in self.of_vector(first)
                    for b, v in self.of_vector(second)
                )
                return sum(products, ZERO)
            case t.Quantity():
                return self._symbol(tree)
        value = super().read(tree)
        assert isinstance(value, Expr)
        return value

    def _symbol(self, tree: Tree) -> Expr:
        return symbol(self._held.setdefault(tree, f"#{len(self._held)}"))

    def tree(self, parts: list[tuple[Expr, Tree]]) -> Tree:
        """The vector Σ c·u, with what the symbols held put back."""
        held = {name: tree for tree, name in self._held.items()}
        return t.summed([t.Product((tree_of(c, held), u)) for c, u in parts if not is_zero(c)])
