"""How a mechanism is driven and loaded: the part of a file that a study may change."""

from __future__ import annotations

from dataclasses import replace

from mechsolve.algebra.expr import Expr, symbol
from mechsolve.description.records import Description
from mechsolve.dimensions import ACCELERATION
from mechsolve.language.tree import Name, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Mistakes, Text, located, place_of
from mechsolve.model.build.masses import read_load, read_mass
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.model.geometry.equations import ScalarConstraint, StatedConstraint
from mechsolve.model.mechanism import Model


def with_study(model: Model, file: Description) -> Model:
    """The model with the file's inputs, start, motions, constraints, masses and loads."""
    mistakes = Mistakes()
    scope = model.scope
    start: dict[Tree, Expr] = {}
    motion, constraints, masses, loads = {}, [], [], []
    gravity = inputs = None
    for key, text in file.start.items():
        with mistakes.gather():
            tree = scope.scalar(key)
            model.refuse_efforts(tree, key, "`start`")
            if isinstance(tree, Name) and tree.name in model.parameters.written:
                raise InputError(
                    Message("`{name}` is a parameter: its value goes under `parameters`", name=key),
                    key.place,
                )
            start[tree] = read_constant(text, scope.kind(tree).dimension, scope, model.parameters)
    for key, text in file.motion.items():
        with mistakes.gather():
            motion[scope.variable(key)] = _motion(model, key, text)
    for text in file.constraints:
        with mistakes.gather():
            constraints.append(read_constraint(model, text))
    with mistakes.gather():
        inputs = None if file.inputs is None else read_inputs(model, file.inputs)
    with mistakes.gather():
        if file.gravity:
            gravity = scope.vector(file.gravity, ACCELERATION)
            model.refuse_efforts(gravity, file.gravity, Message("gravity"))
    for mass in file.masses:
        with mistakes.gather():
            masses.append(read_mass(mass, model))
    for load in file.loads:
        with mistakes.gather():
            loads.append(read_load(load, model))
    mistakes.stop_if_any()
    return replace(
        model,
        inputs=inputs,
        start=start,
        motion=motion,
        constraints=constraints,
        gravity=gravity,
        masses=masses,
        loads=loads,
        expect=list(file.expect),
    )


def read_inputs(model: Model, names: list[Text]) -> list[str]:
    """The driven variables, among which `t` may be."""
    for index, name in enumerate(names):
        if name in names[:index]:
            raise InputError(
                Message("`{name}` is given twice as an input", name=name), place_of(name)
            )
    return ["t" if name == "t" else model.scope.variable(name) for name in names]


def read_constraint(model: Model, text: Text) -> StatedConstraint:
    """An equation that the motors keep."""
    relation = model.scope.equation(text)
    for side in (relation.left, relation.right):
        model.refuse_efforts(side, text, Message("a constraint"))
    return StatedConstraint(relation, text)


def _motion(model: Model, name: Text, text: Text) -> ScalarConstraint:
    """An imposed motion q = f(t), as the constraint q − f(t) = 0."""
    tree = model.scope.scalar(text, model.scope.variables[model.scope.variable(name)])
    with located(text):
        law: Expr = ExactInterpreter({}).datum(tree)
        for other in sorted(law.symbols - {"pi", "t", *model.parameters.written}):
            raise InputError(
                Message(
                    "a motion is a law in `t`; to tie it to `{name}`, use `constraints`", name=other
                )
            )
    return ScalarConstraint(symbol(str(name)) - law, f"{name} = {text}", text.place)
