"""The working for whatever quantities a formula holds."""

from __future__ import annotations

from mechsolve.explain.effort_steps import effort_steps
from mechsolve.explain.kinetic_steps import mass_steps
from mechsolve.explain.point_steps import point_steps
from mechsolve.language import tree as t
from mechsolve.language.tree import Tree
from mechsolve.problem.problem import Problem
from mechsolve.quantities import Subject
from mechsolve.results.answer import Step


def steps_for(problem: Problem, tree: Tree) -> list[Step]:
    """The working for each distinct position, quantity and actuator effort in a formula."""
    steps: list[Step] = []
    for node in dict.fromkeys(t.walk(tree)):
        if isinstance(node, t.Chord) or (
            isinstance(node, t.Quantity) and node.row.subject is Subject.POINT
        ):
            steps += point_steps(problem, node)
        elif isinstance(node, t.Name) and node.name in problem.model.actuators:
            steps += effort_steps(problem, problem.literal_efforts.actions.actuators[node.name])
        elif isinstance(node, t.Quantity) and node.row.subject is Subject.ACTION:
            for unknown in problem.literal_efforts.actions.between(node.solids[0], node.other):
                if not node.row.at_point and not any(wrench.force for wrench in unknown.wrenches):
                    continue
                steps += [each for each in effort_steps(problem, unknown) if each not in steps]
        elif isinstance(node, t.Quantity) and node.row.subject is Subject.MASSES:
            steps += mass_steps(problem.model, problem.simplifier, node)
    return steps
