"""The working for whatever quantities a formula holds."""

from __future__ import annotations

from mechsolve.explain.friction_steps import effort_working
from mechsolve.explain.kinetic_steps import mass_steps
from mechsolve.explain.load_steps import load_steps
from mechsolve.explain.mass_geometry_steps import MassWorking
from mechsolve.explain.point_steps import point_steps
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.problem.problem import Problem
from mechsolve.quantities import Subject
from mechsolve.results.answer import Step


def steps_for(problem: Problem, tree: Tree) -> list[Step]:
    """The working for each distinct position, quantity and effort in a formula."""
    steps: list[Step] = []
    for node in dict.fromkeys(t.walk(tree)):
        if isinstance(node, t.Chord) or (
            isinstance(node, t.Quantity) and node.row.subject is Subject.POINT
        ):
            steps += point_steps(problem, node)
        elif isinstance(node, t.Quantity) and node.row.subject is Subject.MASSES:
            steps += mass_steps(problem.model, problem.simplifier, node)
        elif isinstance(node, t.Quantity) and node.row.subject is Subject.BODY:
            steps += MassWorking(problem.model, problem.simplifier, node.solids).of_quantity(node)
        elif isinstance(node, t.Quantity) and node.row.subject is Subject.LOADS:
            steps += load_steps(problem.model, problem.simplifier, node)
    if any(map(problem.model.is_effort, t.walk(tree))):
        steps += effort_working(problem).of_formula(tree)
    return steps
