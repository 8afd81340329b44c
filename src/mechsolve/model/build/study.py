"""How a mechanism is driven and loaded: the part of a file that a study may change."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from mechsolve.algebra.expr import Expr, symbol
from mechsolve.description.records import Description
from mechsolve.dimensions import ACCELERATION, ANGLE, PURE
from mechsolve.language.spelling import canonical_name, is_name, tidy
from mechsolve.language.tree import Chord, Name, Tree, UnitVector, walk
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Mistakes, Text, located, place_of, suggestion
from mechsolve.model.build.masses import check_holes, read_load, read_mass
from mechsolve.model.formulas.interpreter import ExactInterpreter
from mechsolve.model.formulas.parameters import read_constant
from mechsolve.model.geometry.equations import ScalarConstraint, StatedConstraint
from mechsolve.model.mechanics.actions import with_reactions
from mechsolve.model.mechanics.constraints import rate_order
from mechsolve.model.mechanics.formula_inputs import (
    FormulaInput,
    formula_inputs,
    input_name,
    spelled_out,
)
from mechsolve.model.mechanism import Mass, Model


def with_study(model: Model, file: Description) -> Model:
    """The model with the file's inputs, start, motions, constraints, masses and loads."""
    mistakes, model = Mistakes(), with_reactions(model)
    scope = model.scope
    start: dict[Tree, Expr] = {}
    masses: list[Mass] = []
    motion, constraints, loads = {}, [], []
    gravity = None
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
        if file.inputs is not None:
            with_inputs(model, file.inputs)
    with mistakes.gather():
        if file.gravity:
            gravity = scope.vector(file.gravity, ACCELERATION)
            model.refuse_efforts(gravity, file.gravity, Message("gravity"))
    for mass in file.masses:
        with mistakes.gather():
            masses.append(read_mass(mass, replace(model, masses=masses)))
    for load in file.loads:
        with mistakes.gather():
            loads.append(read_load(load, model))
    for key, text in file.efforts.items():
        with mistakes.gather():
            model = with_effort(model, key, text)
    mistakes.stop_if_any()
    model = replace(
        model,
        start=start,
        motion=motion,
        constraints=constraints,
        gravity=gravity,
        masses=masses,
        loads=loads,
        expect=list(file.expect),
    )
    check_holes(model)
    return model if file.inputs is None else with_inputs(model, file.inputs)


def with_inputs(model: Model, texts: Sequence[Text]) -> Model:
    """The model driven by these variables or formulas of the pose, among which `t` may be."""
    before = formula_inputs(model)
    variables = {name: each for name, each in model.variables.items() if name not in before}
    dimensions = {name: each for name, each in model.scope.variables.items() if name not in before}
    start = {
        spelled_out(model, key.name) if isinstance(key, Name) else key: value
        for key, value in model.start.items()
    }
    inputs: list[str] = []
    seen: set[Tree] = set()
    for text in texts:
        name = canonical_name(text) if is_name(text) else tidy(text)
        tree = Name(name) if is_name(text) else read_pose_formula(model, text)
        if tree in seen:
            raise InputError(
                Message("`{name}` is given twice as an input", name=name), place_of(text)
            )
        seen.add(tree)
        if not isinstance(tree, Name):
            dimensions[name] = model.scope.dimension(tree) or PURE
            turns = dimensions[name] == ANGLE
            variables[name] = FormulaInput(name, turns, False, formula=tree, place=place_of(text))
        elif (name := tree.name) != "t":
            name = model.scope.variable(Text(name, place_of(text)))
        inputs.append(name)
    if variables.keys() == model.variables.keys() and not before:
        return replace(model, inputs=inputs)
    scope = replace(model.scope, variables=dimensions)
    model = replace(model, inputs=inputs, variables=variables, scope=scope)
    start = {
        Name(own) if (own := input_name(model, key)) else key: value for key, value in start.items()
    }
    return replace(model, start=start)


def read_pose_formula(model: Model, text: Text) -> Tree:
    """A scalar that the pose alone settles, and that can therefore drive the mechanism."""
    tree = model.scope.formula(text)
    model.refuse_efforts(tree, text, Message("an input"))
    nodes = list(walk(tree))
    names = {node.name for node in nodes if isinstance(node, Name)}
    if model.scope.is_vector(tree):
        cause = Message(
            "`{formula}` is a vector: an input is a scalar, such as one of its components",
            formula=text,
        )
    elif rate_order(model, tree) or "t" in names:
        cause = Message(
            "`{formula}` is not a formula of the pose alone: drive a position, and give its rate "
            "as in `OA.x0_dot`",
            formula=text,
        )
    elif not (names & model.moving or any(isinstance(n, Chord | UnitVector) for n in nodes)):
        cause = Message("`{formula}` is constant, so it can't be an input", formula=text)
    else:
        return tree
    raise InputError(cause, place_of(text))


def with_effort(model: Model, typed: Text, text: Text) -> Model:
    """The model in which an actuator applies this effort: a formula of the state and the time."""
    name = canonical_name(typed)
    if name not in model.actuators:
        hint = suggestion(name, model.actuators)
        if not hint and model.actuators:
            hint = Message("; the actuators are: {names}", names=", ".join(model.actuators))
        cause = Message("no joint has an `actuator` named `{name}`{hint}", name=typed, hint=hint)
        raise InputError(cause, place_of(typed))
    tree = model.scope.scalar(text, model.scope.dimension(Name(name)))
    model.refuse_efforts(tree, text, Message("an actuator's effort"))
    return replace(model, efforts=model.efforts | {name: tree})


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
