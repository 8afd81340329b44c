"""Tells the results that leave no sign or branch to choose, and so need little testing."""

from __future__ import annotations

from mechsolve.algebra.calculus import undotted
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.problem.problem import Problem
from mechsolve.results.answer import Result


def is_polynomial(problem: Problem, result: Result, *more: Tree) -> bool:
    """Whether its formulas, and `more`, only add and multiply variables, sines and cosines."""
    varying = {*problem.model.moving, "t", *dict(result.where)}

    def is_allowed(node: Tree) -> bool:
        match node:
            case t.Quotient(_, part) | t.Power(part, t.Negative() | t.Quotient() | t.Name()):
                return not any(undotted(name)[0] in varying for name in t.names_in(part))
            case t.Call(function, _):
                return function in ("sin", "cos", "dot", "cross", "vector")
        return True

    trees = filter(None, (*more, result.formula, *dict(result.where).values()))
    return all(is_allowed(node) for tree in trees for node in t.walk(tree))
