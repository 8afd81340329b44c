"""A formula that is given a value takes the place of the input that it depends on."""

from __future__ import annotations

import logging
from collections.abc import Iterable

from mechsolve.algebra.calculus import dotted, undotted
from mechsolve.language.plain_text import plain
from mechsolve.language.spelling import canonical_name, is_name, tidy
from mechsolve.language.tree import Derivative, Name, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text, place_of
from mechsolve.model.build.study import read_pose_formula
from mechsolve.model.mechanics.formula_inputs import input_name, without_rates
from mechsolve.problem.problem import Problem

_log = logging.getLogger(__name__)


def given_name(problem: Problem, typed: str) -> str:
    """The model's name for what is given a value: a name, a formula input or one of its rates."""
    if is_name(typed):
        return canonical_name(typed)
    tree = _read(problem, typed)
    base, order = without_rates(tree)
    if isinstance(base, Name):
        return dotted(base.name, order)
    return input_name(problem.model, tree) or tidy(typed)


def _read(problem: Problem, typed: str) -> Tree:
    """A formula, whose rate may also be written as a variable's is: `OW.z0_dot`."""
    try:
        return problem.scope.formula(typed)
    except InputError:
        base, order = undotted(tidy(typed))
        if not order:
            raise
    tree = problem.scope.formula(Text(base, place_of(typed)))
    for _ in range(order):
        tree = Derivative(tree, None)
    return tree


def driven_by(problem: Problem, given: Iterable[str]) -> Problem:
    """The problem with each formula among `given` as an input, on the same assembly.

    They replace the inputs that they depend on and that are not given too, if those are as many.
    """
    given = list(given)
    formulas: dict[Tree, Text] = {}
    for typed in given:
        if is_name(typed):
            continue
        tree, order = without_rates(_read(problem, typed))
        if not (isinstance(tree, Name) or input_name(problem.model, tree)):
            text = Text(plain(tree) if order else tidy(typed), place_of(typed))
            read_pose_formula(problem.model, text)
            if not order or tree not in formulas:
                formulas[tree] = text
    if not formulas:
        return problem
    kept = {"t", *(undotted(given_name(problem, typed))[0] for typed in given)}
    needed = {text: _inputs_behind(problem, tree) for tree, text in formulas.items()}
    for text, names in needed.items():
        if not set(names) - kept:
            cause = (
                Message("`{formula}` follows from {names}", formula=text, names=", ".join(names))
                if names
                else Message("no input moves `{formula}`", formula=text)
            )
            raise InputError(
                Message("{cause}, so it can't be given a value", cause=cause), text.place
            )
    inputs = problem.generic_solver.inputs
    replaced = [n for n in inputs if n not in kept and any(n in each for each in needed.values())]
    if len(replaced) != len(formulas):
        texts = list(formulas.values())
        others = [name for name in inputs if name not in replaced[-len(texts) :]]
        cause = Message(
            "`{formulas}` depends on {names}: say what drives the mechanism, as in "
            '`--input "{example}"`',
            formulas="`, `".join(texts),
            names=", ".join(replaced),
            example=",".join([*others, *texts][-len(inputs) :]),
        )
        raise InputError(cause, texts[0].place)
    _log.debug("%s in place of %s", list(formulas.values()), replaced)
    substitutes = dict(zip(replaced, formulas.values(), strict=True))
    return problem.with_inputs([substitutes.get(name, name) for name in inputs])


def _inputs_behind(problem: Problem, formula: Tree) -> list[str]:
    """The inputs that move a formula when the others stay still."""
    from mechsolve.numeric.kinematics.assembly import free_motions, independent

    solver = problem.generic_solver
    system, inputs = solver.system, solver.inputs
    node, pose = solver.quantities.scalar(formula), solver.assembly.regular
    nodes = [*map(system.graph.leaf, inputs), node]
    motions = free_motions(system, pose, [*system.unknowns, *inputs], nodes)
    rows = list(range(len(nodes)))
    return [
        name
        for index, name in enumerate(inputs)
        if len(inputs) - 1 in independent(motions[rows[:index] + rows[index + 1 :]])
    ]
