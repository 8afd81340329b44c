"""Coulomb's laws as formulas, for one set of directions of sliding.

The reactions are first found with the friction components as symbols. Each law then ties one of
these to the others. With the signs of the normal efforts fixed, the laws are linear, but for the
norm of a radial force.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping

from mechsolve.algebra.budget import TooLargeError, attempt
from mechsolve.algebra.calculus import partial, rebuild, substitute, transform
from mechsolve.algebra.expr import ZERO, Atom, Expr, all_atoms, from_atom, hold, symbol, total
from mechsolve.algebra.factoring import cost
from mechsolve.algebra.functions import absolute, call, expand, sqrt, tan, whole_tan
from mechsolve.algebra.trig import cancel
from mechsolve.language.tree import Relation
from mechsolve.model.joints.joint import Joint
from mechsolve.model.mechanics.friction_elements import FrictionElement, LinearForm, as_expr
from mechsolve.symbolic.efforts.literal_efforts import LiteralEfforts
from mechsolve.symbolic.efforts.sign_conditions import evident_sign, one_fraction, sign_conditions

_WORK = 40_000

Value = Callable[[Expr], float]  # of a scalar, at the state that chooses the signs


class CoulombLaws:
    """The friction components of the `elements` that slide, as formulas.

    `efforts` leaves them as symbols. `ways` gives each its share of its joint's friction: ±1 in
    one direction. `assumed` holds, by component, what that share takes to be positive.
    """

    def __init__(
        self,
        efforts: LiteralEfforts,
        elements: Iterable[FrictionElement],
        ways: Mapping[str, Expr],
        assumed: Mapping[str, Expr],
        value: Value,
    ) -> None:
        self.efforts, self.ways, self.value = efforts, ways, value
        self.elements = {each.name: law for law in elements for each in law.components}
        self._simplifier = efforts.simplifier
        self._laws: dict[str, Expr] = {}
        self._solved: dict[str, Expr] = {}
        self._positive = {n: [(assumed[n], True)] if n in assumed else [] for n in self.elements}

    def opened(self, form: LinearForm) -> Expr:
        """A form of the reactions, in terms of the friction components."""
        terms = (hold(share) * hold(self.efforts.formula(each)) for each, share in form)
        return hold(self._simplifier.scalar(self.efforts.without_constants(total(terms))))

    def norm(self, parts: Iterable[Expr]) -> Expr:
        found = [part for part in parts if part]
        if len(found) < 2:
            return absolute(total(found))
        return sqrt(hold(self._simplifier.scalar(total(part**2 for part in found))))

    def sign(self, expr: Expr) -> int:
        """That of a scalar at the state that chooses them."""
        return evident_sign(expr, self.efforts.model.parameters) or 1 - 2 * (self.value(expr) < 0)

    def unsigned(self, expr: Expr, positive: list[tuple[Expr, bool]], wholly: bool = True) -> Expr:
        """Without its absolute values. What is then taken as positive is added to `positive`.

        Unless `wholly`, those of what changes sign along the motion are kept.
        """

        def rule(atom: Atom, args: list[Expr]) -> Expr | None:
            if atom.kind != "abs":
                return None
            if not wholly:
                own = self.efforts.samples(args[0])[self.efforts.samples.own]
                if (own > 0).any() and (own < 0).any():
                    return None
            positive.append((hold(args[0]) * self.sign(args[0]), False))
            return positive[-1][0]

        return transform(expr, rule)

    def law(self, name: str) -> Expr:
        """A friction component, in terms of the friction components."""
        if name not in self._laws:
            element, way = self.elements[name], self.ways[name]
            size = self._size(element, name, self.opened, self._positive[name]) if way else ZERO
            coupled = not size.symbols.isdisjoint(self.elements)
            self._laws[name] = hold(self.unsigned(size, self._positive[name], coupled)) * way
        return self._laws[name]

    def stated(self, name: str) -> Expr:
        """The same in terms of the reactions of its joint."""
        way = self.ways[name]
        return hold(self._size(self.elements[name], name, as_expr, [])) * way if way else ZERO

    def pressure(self, element: FrictionElement, read: Callable[[LinearForm], Expr]) -> Expr:
        """What the coefficient multiplies in a joint's limit, with its forms as `read` has them."""
        return hold(
            total(hold(arm) * self.norm(map(read, parts)) for arm, parts in element.normals)
        )

    def leaning(self, name: str) -> int:
        """For a thread or an efficiency: −1 if the freedom that the loss acts on drives, else 1."""
        others = tuple(
            each for each in self.elements[name].normals[0].parts[0] if each[0].name != name
        )
        return self.sign(self.ways[name]) * self.sign(self.opened(others))

    def _size(
        self,
        element: FrictionElement,
        name: str,
        read: Callable[[LinearForm], Expr],
        positive: list[tuple[Expr, bool]],
    ) -> Expr:
        mu, (form, *_) = hold(element.coefficient), element.normals[0].parts
        own = total(share for each, share in form if each.name == name)
        if not own:
            return mu * self.pressure(element, read)
        # The normal effort is a + b T, and T = way · μ |a + b T|.
        others = hold(read(tuple(each for each in form if each[0].name != name)))
        side = self.leaning(name)
        divisor = hold(self._simplifier.scalar(1 - mu * own * side))
        pressing = others * self.ways[name] * side
        positive += [(pressing, False), (divisor, True)]
        joint = element.joint
        if element.is_rough and isinstance(joint, Joint) and joint.resistance.radius:
            # A thread: the whole torque is X r tan(i ± φ), with tan i = lead/r and tan φ = f.
            r, lead = hold(joint.resistance.radius), joint.lead
            thrust = hold(self._simplifier.scalar(others * r / hold(r * r + lead * lead)))
            slope = whole_tan(call("atan", lead / r) - side * _friction_angle(element.coefficient))
            return thrust * hold(lead - r * slope) * self.ways[name]
        return mu * pressing / divisor

    def needed_by(self, names: Iterable[str]) -> list[str]:
        """The friction components among these names, and those that their laws hold."""
        found = {name for name in names if name in self.elements}
        while more := {n for name in found for n in self.law(name).symbols} & (
            self.elements.keys() - found
        ):
            found |= more
        return [name for name in self.elements if name in found]

    def resolved(self, expr: Expr) -> Expr:
        """With its formula for each friction component."""
        names = (name for name in self.elements if name in expr.symbols)
        return self.short(substitute(expr, {name: self.solution(name) for name in names}))

    def short(self, expr: Expr) -> Expr:
        """Its shortest form, which may be a single fraction."""
        options = [hold(self._simplifier.scalar(expr))]
        with attempt(_WORK, "writing one fraction"):
            options.append(one_fraction(options[0]))
        return min(options, key=cost)

    def solution(self, name: str) -> Expr:
        """A friction component, solved together with those that it depends on in turn."""
        if name not in self._solved:
            reached = self.needed_by(self.law(name).symbols)
            coupled = [each for each in reached if name in self.needed_by([each])] or [name]
            known = {each: self.solution(each) for each in reached if each not in coupled}
            gaps = {each: symbol(each) - substitute(self.law(each), known) for each in coupled}
            self._solved |= self._together(gaps)
        return self._solved[name]

    def _together(self, gaps: dict[str, Expr]) -> dict[str, Expr]:
        """Solve `gap = 0` for the name of each, by substitution."""
        (name, gap), *rest = gaps.items()
        root = self.short(self.root(gap, name))
        others = {other: substitute(each, {name: root}) for other, each in rest}
        found = self._together(others) if others else {}
        return found | {name: self.short(substitute(root, found))}

    def root(self, gap: Expr, name: str) -> Expr:
        """The value of `name` that makes a scalar zero, by an equation of degree 2 at most."""
        shorten = self._simplifier.scalar
        slope = partial(gap, name)
        if name not in slope.symbols and slope:
            return -hold(shorten(substitute(gap, {name: ZERO}))) / hold(shorten(slope))
        gap = expand(gap, lambda atom: name not in atom.symbols)
        for atom in gap.atoms():
            if atom.kind == "sqrt" and name in atom.symbols:
                plain = rebuild(gap, {atom: ZERO}.get)
                gap = plain**2 - (hold(gap - plain) / from_atom(atom)) ** 2 * atom.args[0]
                break
        top = cancel(gap)[0]
        if any(name in atom.symbols and atom.kind != "symbol" for atom in all_atoms(top)):
            raise TooLargeError
        slope = partial(top, name)
        if name in (a := partial(slope, name) / 2).symbols or not slope:
            raise TooLargeError
        a, b, c = (hold(shorten(substitute(each, {name: ZERO}))) for each in (a, slope, top))
        if not a:
            return -c / b
        gap = sqrt(hold(shorten(b * b - a * c * 4)))
        roots = [hold(gap * side - b) / a / 2 for side in (1, -1)]
        return min(roots, key=lambda root: abs(self.value(root - symbol(name))))

    def assumed_by(self, name: str) -> list[tuple[Expr, bool]]:
        """What the law of one component takes to be positive, and whether strictly."""
        return self._positive[name]

    def conditions(
        self, names: Iterable[str], finished: Callable[[Expr], Expr]
    ) -> Iterator[Relation]:
        """What the formulas of these components, and of those that they need, take for granted."""
        for name in self.needed_by(names):
            for positive, strict in self._positive[name]:
                solved = finished(self.resolved(positive))
                yield from sign_conditions(solved, strict, self._simplifier, self.value)


def _friction_angle(coefficient: Expr) -> Expr:
    """φ, with tan φ = f."""
    angles = (atom.args[0] for atom in coefficient.atoms() if atom.kind == "sin")
    return next((phi for phi in angles if tan(phi) == coefficient), call("atan", coefficient))
