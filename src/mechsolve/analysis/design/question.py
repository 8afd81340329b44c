"""What `solve` is asked: the unknowns with their ranges, and the relations to meet."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from mechsolve.algebra.calculus import undotted
from mechsolve.algebra.expr import Expr
from mechsolve.dimensions import ANGLE, Dimension
from mechsolve.language import tree as t
from mechsolve.language.spelling import canonical_name, tidy
from mechsolve.language.tree import Relation, Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError, Text, place_of
from mechsolve.model.formulas.scope import Scope
from mechsolve.numeric.solver.row_evaluator import RowEvaluator
from mechsolve.numeric.state import State
from mechsolve.problem.given_states import driven
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range, ends, freed, read_range, usual_range
from mechsolve.problem.request import Request
from mechsolve.problem.values import scalars, settled

_WIDEST = 1e4  # in SI: a parameter with no value is sought from its inverse up to this
_COMPARISON = re.compile(r"(<=|>=|[≤≥⩽⩾<]|(?<!-)>)")


def is_over_range(tree: Tree) -> bool:
    """Whether this is `max` or `min` of one formula, which is taken over the `--vary` range."""
    return isinstance(tree, t.Call) and tree.function in ("min", "max") and len(tree.arguments) == 1


def range_calls(trees: Sequence[Tree]) -> list[t.Call]:
    """The distinct `max(…)` and `min(…)` of one formula in these trees."""
    nodes = (node for tree in trees for node in t.walk(tree))
    return list(dict.fromkeys(n for n in nodes if isinstance(n, t.Call) and is_over_range(n)))


def named_sides(relations: Sequence[Relation]) -> Iterator[tuple[str, Tree]]:
    """The name and the number of each relation between a name and a number."""
    for each in relations:
        for one, other in ((each.left, each.right), (each.right, each.left)):
            if isinstance(one, t.Name) and t.Number in (type(other), type(t.negated(other))):
                yield one.name, other


def _pointwise(tree: Tree) -> Tree:
    """The formula at one place of the range, without its `max(…)` and `min(…)`."""
    parts = tuple(map(_pointwise, t.children(tree)))
    return parts[0] if is_over_range(tree) else t.with_children(tree, parts)


@dataclass(frozen=True)
class Question:
    """Unknowns and relations on a mechanism whose every parameter has a value.

    Those of `unvalued` are stand-ins, for parameters left empty or speeds not given. Each relation
    is an equation or has the sign `>=` or `>`. `varied` is the range of `max(…)` and `min(…)`, or
    else the one over which the equations have to hold; `typed_range` is its text.
    """

    request: Request
    sought: list[Range]
    bounded: frozenset[str]  # the unknowns that `--between` gives a range
    relations: list[Relation]
    varied: Range | None
    typed_range: str
    unvalued: frozenset[str]

    @property
    def problem(self) -> Problem:
        return self.request.problem

    @property
    def unknowns(self) -> list[str]:
        return [each.name for each in self.sought]

    @property
    def ranges(self) -> list[Range]:
        """Those of the unknowns, then that of `--vary`."""
        return [*self.sought, *filter(None, [self.varied])]

    @property
    def is_nested(self) -> bool:
        """Whether a relation holds a `max(…)` or a `min(…)` over the range."""
        return bool(range_calls([side for pair in self.sides for side in pair]))

    def dimension(self, name: str) -> Dimension | None:
        return self.problem.scope.dimension(t.Name(name))

    def is_size(self, name: str) -> bool:
        """Whether an unknown is a parameter that is taken to keep its sign."""
        free = name in self.bounded or self.dimension(name) == ANGLE
        return name in self.problem.model.parameters.written and not free

    def is_endless(self, name: str) -> bool:
        """Whether an unknown has no range of its own, as a turn or a stroke is."""
        ranged = name in (*self.bounded, *self.problem.inputs, "t")
        free = self.is_slide(name) and name not in self.problem.solver.assembly.drivers
        return free or (not ranged and self.dimension(name) != ANGLE)

    def is_slide(self, name: str) -> bool:
        """Whether an unknown is a sliding input, which only the mechanism itself bounds."""
        variable = self.problem.model.variables.get(name)
        sought = name in self.problem.inputs and name not in self.bounded
        return sought and variable is not None and not variable.turns

    @cached_property
    def scalar_relations(self) -> list[Relation]:
        """The relations, with three for each one between vectors."""
        found = []
        for each in self.relations:
            parts = [scalars(self.problem, side) for side in (each.left, each.right)]
            count = max(map(len, parts))  # the null vector is written 0
            left, right = (part * (count // len(part)) for part in parts)
            found += [Relation(a, b, each.sign) for a, b in zip(left, right, strict=True)]
        return found

    @property
    def sides(self) -> list[list[Tree]]:
        return [[each.left, each.right] for each in self.scalar_relations]

    @cached_property
    def _settled(self) -> tuple[RowEvaluator, State]:
        trees = [_pointwise(side) for pair in self.sides for side in pair]
        middle = {name: 0.62 * low + 0.38 * high for name, low, high in self.ranges}
        return settled(self.problem, trees, self.request.state | middle, quiet=True)

    @property
    def state(self) -> State:
        """The parameters, and the inputs with their rates: from `--at`, `start`, or zero."""
        return self._settled[1]

    @cached_property
    def ties(self) -> dict[str, Expr]:
        """The formula that `--at` or `start` gives to each input or rate that does not vary."""
        inputs, varying = {*self.problem.inputs, "t"}, {each.name for each in self.ranges}
        found = {
            key.name: value
            for key, value in self.problem.model.start.items()
            if isinstance(key, t.Name) and undotted(key.name)[0] in inputs
            if key.name not in self.request.state
        }
        return {n: e for n, e in (found | self.request.formulas).items() if n not in varying}

    def lacking(self, names: frozenset[str] | set[str]) -> set[str]:
        """The stand-ins that the values of these names come from."""
        parameters = self.problem.model.parameters
        found = set(names).union(*(e.symbols for n, e in self.ties.items() if n in names))
        return (found | parameters.sources(found)) & self.unvalued

    @cached_property
    def missing(self) -> set[str]:
        """The stand-ins that the relations depend on. With any, numbers are only tests."""
        scope = self.problem.scope
        limits = map(scope.scalar, ends(self.typed_range) if self.typed_range else ())
        return self.lacking(self._settled[0].needs.union(*map(t.names_in, limits)))

    @property
    def idle_rates(self) -> list[str]:
        """The inputs' rates that the relations read, and that are zero for want of a value."""
        given = {*self.request.state, *(each.name for each in self.ranges)}
        return [
            name
            for name in sorted(self._settled[0].needs - given)
            if undotted(name)[1] and undotted(name)[0] in self.problem.inputs
            if not self.state[name]
        ]

    @property
    def idle_speeds(self) -> list[str]:
        """The speeds among them that could have another value: friction holds the rest at zero."""
        still = self._settled[0].still
        return [name for name in self.idle_rates if undotted(name)[1] == 1 and name not in still]

    def in_motion(self) -> Question:
        """The same at any speed: each one that is not given gets a stand-in."""
        speeds = self.idle_speeds
        at = {name: 1.3 + 0.4 * index for index, name in enumerate(speeds)}
        request = replace(self.request, at={**self.request.at, **at})
        return replace(self, request=request, unvalued=self.unvalued.union(speeds))


def _relations(scope: Scope, text: str) -> list[Relation]:
    """An equation, or the inequalities of a chain such as `0 < x <= L`."""
    parts = _COMPARISON.split(tidy(text))
    if len(parts) == 1:
        return [scope.equation(text)]
    found = []
    for (left, right), sign in zip(pairwise(parts[::2]), parts[1::2], strict=True):
        if "=" in left + right or not (left.strip() and right.strip()):
            cause = Message("write an inequality as in `x <= L` or `0 < x <= L`")
            raise InputError(cause, place_of(text))
        read = scope.equation(Text(f"{left.strip()} = {right.strip()}", place_of(text)))
        if scope.is_vector(read.left) or scope.is_vector(read.right):
            cause = Message("an inequality has to be between scalars: take a norm or a component")
            raise InputError(cause, place_of(text))
        large, small = (read.right, read.left) if sign[0] in "<≤⩽" else (read.left, read.right)
        found.append(Relation(large, small, ">" if sign in ("<", ">") else ">="))
    return found


def _throughout(problem: Problem, relation: Relation, name: str) -> Relation:
    """An inequality that holds over the whole range of `name`, as one on its worst case."""
    parameters = problem.model.parameters

    def is_constant(side: Tree) -> bool:
        names = t.names_in(side)
        fixed = set(names) <= {"pi", *parameters.written} and name not in parameters.sources(names)
        return fixed and not any(isinstance(n, t.Quantity | t.Chord) for n in t.walk(side))

    large, small, sign = relation.left, relation.right, relation.sign
    if is_constant(large):
        return Relation(large, t.Call("max", (small,)), sign)
    if is_constant(small):
        return Relation(t.Call("min", (large,)), small, sign)
    return Relation(t.Call("min", (t.Sum((large, t.Negative(small))),)), t.ZERO, sign)


def _usual_search(problem: Problem, name: str) -> Range:
    """The range searched by default: a factor of 100 either way, a turn, or an input's stroke."""
    parameters = problem.model.parameters
    if name not in parameters.written and driven(problem, name, "solved for") in problem.inputs:
        return usual_range(problem, name, whole=True)
    value = parameters.values.get(
        name, problem.solver.start.get(name, 0.0) if name not in parameters.written else 0.0
    )
    if problem.scope.dimension(t.Name(name)) == ANGLE:
        return Range(name, value - math.pi, value + math.pi)
    if name not in parameters.written and name != "t":
        return Range(name, -100 * (abs(value) or 100), 100 * (abs(value) or 100))
    if not value:
        return Range(name, 1 / _WIDEST, _WIDEST)
    return Range(name, *sorted((value / 100, value * 100)))


def _with_stand_ins(problem: Problem, names: Sequence[str]) -> Problem:
    """The problem with a value for each of these empty parameters, with which it assembles."""
    if not names:
        return problem
    values = problem.stand_ins()
    with suppress(NoAnswerError):
        values |= problem.generic_solver.system.values
    return problem.changed({name: repr(float(values[name])) for name in names})


def _limits(names: Sequence[str], between: Sequence[str]) -> dict[str, str]:
    """The text of each unknown's range, from `--between A:B` or `--between NAME=A:B`."""
    found: dict[str, str] = {}
    for text in between:
        name, _, limits = text.rpartition("=")
        name = canonical_name(name.strip()) if name else names[0] if len(names) == 1 else ""
        if name not in names or name in found:
            cause = Message(
                "give each unknown one range at most, as in `{name}=0:1`", name=names[0]
            )
            raise InputError(cause, place_of(text))
        found[name] = Text(limits, place_of(text))
    return found


def prepared(
    problem: Problem, added: Sequence[str], names: Sequence[str], fixed: Sequence[str]
) -> Problem:
    """The problem with the parameters that `--let` adds, driven by the variable that is sought.

    That one only takes the place of a single input, if `fixed` is empty: no `--at` or `--input`.
    """
    parameters = dict(problem.file.parameters)
    for text in added:
        typed, _, value = (part.strip() for part in text.partition("="))
        name = canonical_name(typed)
        if name in problem.scope or name in parameters:
            cause = Message("`{name}` already has a meaning: choose another name", name=typed)
            raise InputError(cause, place_of(text))
        parameters[Text(name, place_of(text))] = Text(value, place_of(text)) if value else None
    if added:
        problem = problem.refiled(parameters=parameters)
    model = problem.model
    variables = {undotted(name)[0] for name in names} & model.moving - model.motion.keys()
    single = len(variables) == 1 and not fixed and len(problem.inputs) == 1
    if single and problem.inputs[0] not in (*variables, "t"):
        return problem.with_inputs(list(variables))
    return problem


def posed(
    request: Request,
    names: Sequence[str],
    texts: Sequence[str],
    between: Sequence[str] = (),
    vary: tuple[str, str] | None = None,
) -> Question:
    """The question as it is typed: `--for`, `--where`, `--between`, and `--vary` as (name, A:B)."""
    for index, name in enumerate(names):
        if name in names[:index]:
            raise InputError(Message("`{name}` is given twice", name=name), place_of(name))
    problem, limits = request.problem, _limits(names, between)
    relations = [each for text in texts for each in _relations(problem.scope, text)]
    unvalued = [name for name in problem.model.parameters.empty if name not in names]
    own, problem = problem, _with_stand_ins(problem, unvalued)
    varied = read_range(problem, vary[0], *ends(vary[1])) if vary else None
    problem = freed(problem, [varied] if varied else [])
    empty = [name for name in names if name in problem.model.parameters.empty]
    # The ends of `--between` have to be numbers, and no stand-ins.
    bounded = {n: read_range(own, n, *ends(text)) for n, text in limits.items()}
    problem = freed(problem, [bounded.get(name, Range(name, 1.0, 1.0)) for name in empty])
    sought = [bounded.get(n) or _usual_search(own if n in empty else problem, n) for n in names]
    problem = freed(problem, [each for each in sought if each.name not in empty])
    nested = [bool(range_calls([each.left, each.right])) for each in relations]
    if any(nested) and not varied:
        cause = Message("`max(…)` and `min(…)` of one formula need `--vary`")
        raise InputError(cause, place_of(texts[0]))
    if varied:
        relations = [
            each if has or each.sign == "=" else _throughout(problem, each, varied.name)
            for each, has in zip(relations, nested, strict=True)
        ]
    return Question(
        Request(problem, request.at, request.basis, request.explain),
        sought,
        frozenset(bounded),
        relations,
        varied,
        vary[1] if vary else "",
        frozenset(unvalued) - {varied.name if varied else ""},
    )
