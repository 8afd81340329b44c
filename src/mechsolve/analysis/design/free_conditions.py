"""A condition on the acceleration of a free coordinate, such as `beta_ddot = 0`."""

from __future__ import annotations

from dataclasses import replace

from mechsolve.algebra.calculus import undotted
from mechsolve.analysis.design.question import Question
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import NoAnswerError
from mechsolve.messages.notes import note


def with_equation_of_motion(question: Question) -> Question:
    """The question, with the equation of motion in place of each such condition.

    An input's acceleration is otherwise a given, which no unknown changes. On a mechanism that
    moves freely, the condition asks for an equilibrium, or for what causes that acceleration.
    """
    problem, model = question.problem, question.problem.model

    def is_free(relation: Relation) -> bool:
        if relation.sign != "=" or not isinstance(relation.left, t.Name):
            return False
        base, order = undotted(relation.left.name)
        given = {*question.unknowns, *question.request.state}
        named = {relation.left.name, *t.names_in(relation.right)}
        constant = all(name in model.scope.constants for name in t.names_in(relation.right))
        return order == 2 and base in problem.inputs and constant and given.isdisjoint(named)

    if not (model.masses and model.inertia and any(map(is_free, question.relations))):
        return question
    relations = [_caused(question, each) if is_free(each) else each for each in question.relations]
    return replace(question, relations=relations)


def _caused(question: Question, condition: Relation) -> Relation:
    """The equation of motion of its coordinate, where the acceleration has that value."""
    from mechsolve.analysis.equating.movement.motion_system import MotionSystem
    from mechsolve.analysis.equating.written_equations import within_budget

    assert isinstance(condition.left, t.Name)
    name, model = undotted(condition.left.name)[0], question.problem.model
    with within_budget(model, model.solids):
        system = MotionSystem(question.request)
    free = [e for e in system.equations if e.residual.symbols.isdisjoint(system.named_efforts)]
    if [each.coordinate for each in free] != [name] or system.conditions or model.has_dry_friction:
        cause = Message(
            "`{name}` is a given here, and no unknown changes it: solve one of the equations of "
            "`equations --kind motion` instead",
            name=condition.left.name,
        )
        raise NoAnswerError(cause)

    def replaced(tree: Tree) -> Tree:
        if tree == condition.left:
            return condition.right
        return t.with_children(tree, tuple(map(replaced, t.children(tree))))

    equation = system.pasted(free[0])
    note(Message("{condition} is put in the equation of motion", condition=plain(condition)))
    return Relation(replaced(equation.left), replaced(equation.right))
