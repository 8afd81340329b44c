"""A plane drawing with a name for each length and direction, so that its laws read as on paper."""

from __future__ import annotations

from contextlib import suppress

from mechsolve.language import tree as t
from mechsolve.language.tree import Relation
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, NoAnswerError
from mechsolve.messages.notes import listening
from mechsolve.model.build.builder import build
from mechsolve.model.build.drawings.drawn_dimensions import DrawnDimensions
from mechsolve.model.mechanism import Model
from mechsolve.problem.literal_results import formulas_of
from mechsolve.problem.problem import Problem, Variant
from mechsolve.results.answer import Result, Step


def dimensioned(problem: Problem) -> Problem | None:
    """The same mechanism with its drawn sizes as parameters; None where that does not serve."""
    if problem.model.drawn is None:
        return None
    dimensions, options = DrawnDimensions(), problem.options
    with suppress(InputError, NoAnswerError), listening(lambda _: None):
        own = build(problem.file, dimensions)
        named = Problem(problem.file, options, Variant(options.applied(own), own))
        if dimensions.is_useful and named.generic_solver.inputs == problem.generic_solver.inputs:
            return named
    return None


def define_sizes(result: Result, named: Model, drawn: Model) -> None:
    """Put under `where` the sizes that a result uses, and before its working all of them."""
    written = named.parameters.written.items()
    sizes = {name: tree for name, tree in written if tree and name not in drawn.scope.constants}
    if result.steps:
        words = Message(
            "The drawing gives these lengths, in metres, and these directions. A basis named "
            "after two points has its x axis along their line:"
        )
        lines = tuple(Relation(t.Name(name), tree) for name, tree in sizes.items())
        result.steps.insert(0, Step(words, lines))
    sides = [side for each in result.valid_when for side in (each.left, each.right)]
    used = {name for each in (*formulas_of(result), *sides) for name in t.names_in(each)}
    result.where[:0] = [(name, tree) for name, tree in sizes.items() if name in used]
