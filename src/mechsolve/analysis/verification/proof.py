"""Prove a claimed equation by exact algebra, and say what the proof takes for granted."""

from __future__ import annotations

from typing import NamedTuple

from mechsolve.algebra.budget import attempt
from mechsolve.algebra.calculus import substitute, undotted
from mechsolve.algebra.expr import Expr
from mechsolve.algebra.trig import TRIG, is_zero, primitive, tidy
from mechsolve.algebra.vectors import Vec
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.model.formulas.declared_names import COUNTS
from mechsolve.problem.literal_results import exact, has_efforts
from mechsolve.problem.problem import Problem
from mechsolve.symbolic.closure.branches import LawExtent

_WORK = 300_000
_MOST_LOOPS = 2
_SUBSTITUTIONS = 8


class Proof(NamedTuple):
    """The equation is an identity once the closure laws are substituted.

    `on_branch` if one of them is a root among several, which the start pose chose; `up_to_turns`
    if one gives an angle by an inverse function, which knows nothing of whole turns.
    """

    on_branch: bool = False
    up_to_turns: bool = False


def proof_of(problem: Problem, relation: Relation) -> Proof | None:
    """None if no proof is found, or if a step of it would rest on samples."""
    difference = t.Sum((relation.left, t.Negative(relation.right)))
    # Ranks are numeric, and so is the choice of what vanishes in the efforts of a closed chain.
    if set(COUNTS) & set(t.names_in(difference)):
        return None
    # With friction, formulas only hold for one direction of sliding.
    exact_efforts = problem.is_open and not problem.model.has_dry_friction
    if has_efforts(problem, difference) and not exact_efforts:
        return None
    with attempt(_WORK, "proving the claim", may_divide=True):
        return _reduced_to_zero(problem, _components(exact(problem, difference)))
    return None


def _components(value: Expr | Vec) -> list[Expr]:
    if isinstance(value, Expr):
        return [value]
    frames = sorted({u.frame for u, _ in value}, key=lambda frame: (frame.depth, frame.names))
    return list(value.components(frames[len(frames) // 2])) if frames else []


def _reduced_to_zero(problem: Problem, parts: list[Expr]) -> Proof | None:
    """Substitute the laws of the highest derivatives first, until nothing is left."""
    proof, model = Proof(), problem.model
    for _ in range(_SUBSTITUTIONS):
        parts = [part for part in parts if not is_zero(model.parameters.unfolded(part))]
        if not parts:
            return proof
        if problem.is_open or len(model.loops) > _MOST_LOOPS:
            return None
        laws, positions = problem.laws, problem.laws.positions
        closures = {primitive(each.expr) for source in positions.sources for each in source.facts}
        if not (parts := [part for part in parts if primitive(tidy(part)) not in closures]):
            return None if positions.symmetries else proof
        names = {name for part in parts for name in part.symbols if laws.is_dependent(name)}
        order = max((undotted(name)[1] for name in names), default=0)
        formulas = {n: laws.formula(n, {}) for n in sorted(names) if undotted(n)[1] == order}
        known = {name: expr for name, expr in formulas.items() if expr is not None}
        if not known or positions.symmetries:
            return None
        for name in known:
            if (law := positions.laws.get(undotted(name)[0])) is None:
                continue
            if law.special or law.extent == LawExtent.NEAR_START:
                return None
            wraps = bool(law.roots.period) and any(_outside_trig(p, name) for p in parts)
            proof = Proof(
                proof.on_branch or bool(law.others and not order),
                proof.up_to_turns or (wraps and not order),
            )
        parts = [substitute(part, known) for part in parts]
    return None


def _outside_trig(expr: Expr, name: str) -> bool:
    """Whether whole turns of an angle would change the expression."""
    return any(
        atom.key == name
        or (atom.kind not in TRIG and any(_outside_trig(arg, name) for arg in atom.args))
        for atom in expr.atoms()
    )
