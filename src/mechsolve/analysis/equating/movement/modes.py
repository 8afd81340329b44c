"""The frequencies of small motions, in letters where they are short, and their stability."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import dotted, partial
from mechsolve.algebra.expr import ZERO, Atom, Expr, from_atom, symbol
from mechsolve.algebra.functions import sqrt
from mechsolve.analysis.equating.movement.motion_system import MotionSystem
from mechsolve.analysis.equating.movement.time_solutions import Constants
from mechsolve.dimensions import ANGULAR_SPEED
from mechsolve.language import tree as t
from mechsolve.messages.catalogue import Message, Plural, joined
from mechsolve.messages.errors import NoAnswerError
from mechsolve.numeric.dynamics.stability import Spectrum, Stability, spectrum
from mechsolve.numeric.linear_algebra import null_space
from mechsolve.numeric.state import Array
from mechsolve.results.answer import Answer, Result, Step, bullet
from mechsolve.symbolic.dynamics.classic_solutions import determinant
from mechsolve.symbolic.dynamics.virtual_power import by_monomials, opened, steady_factor
from mechsolve.tolerances import ACCUMULATED_ROUNDING, HALF_DIGITS, TINY

_LONGEST_FREQUENCY = 45  # names and numbers
_MOST_LITERAL = 3  # freedoms, for the characteristic polynomial
_ROOT = "~root"
_WORK = 200_000

Matrix = list[list[Expr]]


class LinearSystem(NamedTuple):
    """`matrices` are K, C and M. `coriolis` is the part of C that comes from the inertia."""

    matrices: list[Matrix]
    coriolis: Matrix
    drifts: Array  # orthonormal displacements, in scaled coordinates, that change no equation
    is_moving: bool  # whether the equilibrium is a steady motion


class Modes:
    """`numbers` are the values of K, C and M, and `number` gives that of any constant."""

    def __init__(
        self,
        system: MotionSystem,
        linear: LinearSystem,
        numbers: Array,
        number: Callable[[Expr], float],
    ) -> None:
        self._system, self._linear, self._number = system, linear, number
        self._short, self._span = system.power.short, range(len(linear.coriolis))
        scale = system.problem.generic_solver.system.scale
        self._scales = np.array(list(map(scale, system.coordinates)))
        self._numbers = numbers * self._scales
        parameters = system.model.parameters
        names = {n for each in linear.matrices for row in each for e in row for n in e.symbols}
        # What is no parameter was found from all of them, as an effort that holds the pose is.
        used = parameters.sources(
            names if names <= {"pi", *parameters.written} else parameters.free
        )
        self._in_numbers = used.isdisjoint(parameters.empty)

    def _gyroscopic(self) -> Matrix:
        """The part of C that does no work: the inertia's, and the loads' antisymmetric one."""
        damping, coriolis, span = self._linear.matrices[1], self._linear.coriolis, self._span
        weights = [each.divisor for each in self._system.equations]
        loads = [[(damping[i][j] - coriolis[i][j]) * weights[i] for j in span] for i in span]
        return [
            [coriolis[i][j] + (loads[i][j] - loads[j][i]) / (2 * weights[i]) for j in span]
            for i in span
        ]

    def _lacks_inertia(self) -> bool:
        """Whether M is singular. If it only is at this pose, the angles are at fault."""
        system = self._system
        if not _is_singular(self._numbers[2]):
            return False
        names = [dotted(name, 2) for name in system.coordinates]
        usual = [
            [system.problem.samples(partial(e.inertia, n))[-4] for n in names]
            for e in system.equations
        ]
        if _is_singular(np.array(usual) * self._scales):
            return True
        raise NoAnswerError(
            Message(
                "these variables don't tell the small motions apart at this pose, as when two "
                "axes line up: describe the joints by angles that are regular there"
            )
        )

    def add_to(self, answer: Answer) -> None:
        system, drifts = self._system, self._linear.drifts
        if self._lacks_inertia():
            answer.items.append(
                Step(Message("A freedom has no inertia, so there are no frequencies."))
            )
            return
        # In coordinates of which the last are the drifts, and so are cyclic.
        basis = np.hstack((null_space(drifts.T), drifts)) if drifts.size else np.eye(len(drifts))
        cyclic = [index >= len(drifts) - drifts.shape[1] for index in self._span]
        stiffness, damping, mass = self._numbers @ basis
        gyroscopic = self._gyroscopic()
        turning = np.array([[*map(self._number, row)] for row in gyroscopic]) * self._scales
        natural = spectrum(mass, turning @ basis, stiffness, cyclic).frequencies
        whole = spectrum(mass, damping, stiffness, cyclic)
        settles = (whole.roots.real < 0).sum() == len(cyclic)
        if whole.stability is Stability.NEUTRAL and self._linear.is_moving and settles:
            whole = whole._replace(stability=Stability.ASYMPTOTIC)
        formulas = self._literal_frequencies(gyroscopic)
        if not self._in_numbers and (doubts := self._doubts(formulas)):
            answer.items += [] if len(cyclic) == 1 else self._frequencies(natural, formulas)
            answer.items += doubts
            return
        answer.items += self._frequencies(natural, formulas)
        if self._in_numbers:
            roots = [[root.real + 0.0, root.imag + 0.0] for root in whole.roots.tolist()]
            answer.data |= {"frequencies": natural, "eigenvalues": roots}
        shares = np.abs(drifts).sum(axis=1)
        drifting = [n for n, k in zip(system.coordinates, shares, strict=True) if k > HALF_DIGITS]
        answer.items += _verdict(whole, drifting, self._in_numbers)
        undecided = whole.stability in (Stability.NEUTRAL, Stability.UNDECIDED)
        answer.data["stable"] = None if undecided else whole.stability is not Stability.UNSTABLE
        answer.data["stability"] = whole.stability.value

    def _frequencies(self, natural: list[float], formulas: list[Expr]) -> Iterator[Result]:
        """Each frequency that is not null, with the formula that has its value."""
        moving = [each for each in natural if each]
        for index, value in enumerate(moving, start=1):
            same = (e for e in formulas if abs(self._number(e) - value) <= HALF_DIGITS * value)
            if (formula := next(same, None)) or self._in_numbers:
                yield self._result(index * (len(moving) > 1), formula, value)

    def _result(self, index: int, formula: Expr | None, value: float | None) -> Result:
        name = t.Name(self._system.definitions.fresh(f"omega{index}"))
        tree = self._system.problem.simplifier.write(opened(formula)) if formula else None
        return Result(name, tree, value if self._in_numbers else None, ANGULAR_SPEED)

    def _doubts(self, formulas: list[Expr]) -> list[Step | Result]:
        """What to say if the stability is not the same for all values of the empty parameters."""
        system, sign = self._system, Constants(self._system).sign
        k, c, m = (matrix[0][0] for matrix in self._linear.matrices)
        # An inertia is positive, whatever the differences that its formula holds.
        if len(self._span) > 1 or not self._number(m) > 0 or sign(c) not in (0, 1):
            return [Step(Message("The stability depends on the parameters left empty."))]
        if sign(k) is not None:
            return []
        condition = system.relation(k / steady_factor(k, system.model.parameters), ZERO, sign=">")
        stable = Step(Message("The equilibrium is stable when"), (condition,))
        return [stable, *(self._result(0, each, None) for each in formulas[:1])]

    def _literal_frequencies(self, gyroscopic: Matrix) -> list[Expr]:
        """The roots ω of det(K + iωG − ω²M), where it is of the first or second degree in ω²."""
        stiffness, _, mass = self._linear.matrices
        root, span, short = symbol(_ROOT), self._span, self._short
        rows = [
            [mass[i][j] * root**2 + gyroscopic[i][j] * root + stiffness[i][j] for j in span]
            for i in span
        ]
        squares: list[Expr] = []
        with attempt(_WORK, "the literal frequencies", may_divide=True):
            # A freedom that is coupled to no other has its own, whatever their number.
            alone = [i for i in span if not any(rows[i][j] or rows[j][i] for j in span if j != i)]
            squares += [short(stiffness[i][i] / mass[i][i]) for i in alone]
            rows = [[rows[i][j] for j in span if j not in alone] for i in span if i not in alone]
            parts = by_monomials(determinant(rows), [_ROOT]) if len(rows) <= _MOST_LITERAL else {}
            powers = {key[0][1] if key else 0: k for key, c in parts.items() if (k := short(c))}
            low = min(powers, default=0)
            c, b, a = (powers.pop(low + each, ZERO) for each in (0, 2, 4))
            if b and not (a or powers):
                squares.append(short(c / b))
            elif a and not powers:
                gap = short(sqrt(short(b * b - 4 * a * c)))
                squares += [short((b + gap * way) / (2 * a)) for way in (-1, 1)]
        size = self._system.problem.simplifier.size
        found = (min(_whole_root(each), short(sqrt(each)), key=size) for each in squares)
        return sorted((each for each in found if size(each) <= _LONGEST_FREQUENCY), key=size)


def _whole_root(square: Expr) -> Expr:
    """√(15 g/(26 R)) as on paper, where the normal form would be √(390 g/R)/26."""
    return from_atom(Atom.of("sqrt", (square,)))


def _is_singular(mass: Array) -> bool:
    rows = mass / np.maximum(np.abs(mass).max(axis=1, keepdims=True), TINY)
    return bool(np.linalg.svd(rows, compute_uv=False)[-1] < ACCUMULATED_ROUNDING)


def _verdict(found: Spectrum, drifting: Sequence[str], in_numbers: bool) -> Iterator[Step]:
    """The stability, the coordinates that nothing brings back, and the modes that grow or decay."""
    sentences = {
        Stability.ASYMPTOTIC: Message("The equilibrium is stable: small motions die out."),
        Stability.OSCILLATING: Message(
            "The equilibrium is stable to the first order: small motions do not grow."
        ),
        Stability.UNSTABLE: Message("The equilibrium is unstable: a small motion grows."),
        Stability.NEUTRAL: Message("The equilibrium is neutral: no pose is special."),
        Stability.UNDECIDED: Message(
            "The first order does not tell whether the equilibrium is stable."
        ),
    }
    yield Step(sentences[found.stability])
    for root in found.roots[::-1] if in_numbers else ():
        if root.imag > 0 and root.real:
            text = Message(
                "an oscillation at {frequency:.6g} rad/s, with a damping ratio of {ratio:.6g}",
                frequency=root.imag,
                ratio=-root.real / abs(root),
            )
        elif root.real > 0 and not root.imag:
            text = Message("a growth with a time constant of {time:.6g} s", time=1 / root.real)
        elif root.real and not root.imag and found.stability is not Stability.UNSTABLE:
            text = Message("a decay with a time constant of {time:.6g} s", time=-1 / root.real)
        else:
            continue
        yield Step(bullet(text))
    if drifting and found.stability is not Stability.NEUTRAL:
        words = Plural(
            "Nothing brings {names} back: it may drift.",
            "Nothing brings {names} back: they may drift.",
            len(drifting),
            names=joined(", ", list(map(t.Name, drifting))),
        )
        yield Step(words)
