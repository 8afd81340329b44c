"""The definitions of points, and the origin."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from mechsolve.algebra.vectors import Vec
from mechsolve.description.records import Description
from mechsolve.dimensions import LENGTH
from mechsolve.language import tree as t
from mechsolve.language.parser import parse_formula
from mechsolve.language.spelling import GREEK
from mechsolve.language.tree import Tree
from mechsolve.language.vocabulary import looks_like_a_vector
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import InputError, Text, located, suggestion
from mechsolve.model.formulas.scope import Scope


@dataclass(eq=False)
class PointDefinition:
    """`end` is `start` plus a vector; `vector` is in the solids' unrelated bases."""

    start: str
    end: str
    tree: Tree
    text: Text
    vector: Vec | None = None


def read_definition(
    scope: Scope, point: str, text: Text, with_units: Callable[[Tree], Tree] | None = None
) -> PointDefinition:
    """A definition such as `B: A + L*x1`, split into its known point and its vector."""
    with located(text):
        tree = _from_first_point(parse_formula(text, scope), scope)
        terms = list(tree.terms if isinstance(tree, t.Sum) else (tree,))
        bare = [each for each in terms if isinstance(each, t.Name)]
        starts = [each for each in bare if each.name in scope.points]
        if not starts:
            for start in (p for p in scope.points if point.startswith(p) and point != p):
                example = f"{point[len(start) :]}: {start} + {text}"
                raise InputError(Message("define the point itself: `{example}`", example=example))
            for name in (
                each.name for each in bare[:1] if not looks_like_a_vector(each.name, scope)
            ):
                listing = Message(
                    "; define it under `points`, or list it there as `{name}:` if joints place it",
                    name=name,
                )
                raise InputError(
                    Message(
                        "unknown point `{name}`{hint}",
                        name=name,
                        hint=suggestion(name, scope.points) or listing,
                    )
                )
            raise InputError(Message("a point is a known point plus a vector, as in `O + L*x1`"))
        if starts[0].name == point:
            raise InputError(Message("{point} is defined from itself", point=point))
        terms.remove(starts[0])
        written = with_units(scope.resolve(t.summed(terms))) if with_units else t.summed(terms)
        _refuse_new_length(written, scope)
        vector = scope.checked_vector(written, LENGTH)
    return PointDefinition(starts[0].name, point, vector, text)


def _refuse_new_length(vector: Tree, scope: Scope) -> None:
    """In `H*y0`, a lone letter that nothing declares may be a size, or a length that varies."""
    size = vector.factors[0] if isinstance(vector, t.Product) else None
    if not isinstance(size, t.Name) or scope.reads(size.name):
        return
    if len(size.name) > 1 and size.name not in GREEK:
        return
    if not suggestion(size.name, [*scope.constants, *scope.variables]):
        cause = Message(
            "unknown name `{name}`; list it under `parameters` if it is constant. If it varies, "
            "make it a joint's `distance`, or leave this definition out",
            name=size.name,
        )
        raise InputError(cause)


def _from_first_point(tree: Tree, scope: Scope) -> Tree:
    """The mean of points `(A + B)/2` as `A + AB/2`. Any other formula stays as it is."""
    if not (isinstance(tree, t.Quotient) and isinstance(tree.top, t.Sum)):
        return tree
    terms = tree.top.terms
    names = [each.name for each in terms if isinstance(each, t.Name) and each.name in scope.points]
    if len(names) < len(terms) or tree.bottom != t.Number(Fraction(len(names))):
        return tree
    chords = t.summed([scope.chord(names[0], other) for other in names[1:]])
    return t.Sum((terms[0], t.Quotient(chords, tree.bottom)))


def origin_of(file: Description) -> str:
    """The origin, or nothing where relations leave it to be the first point of the ground."""
    origins = [point for point, texts in file.definitions.items() if "origin" in texts]
    if len(file.points) > 1 and not any(file.definitions.values()):
        cause = Message(
            "the points need their places, if only by letters: `O: [0, 0]`, `A: [a, b]`"
        )
        raise InputError(cause, file.given["points"])
    if not origins and not file.has_relations:
        cause = Message("exactly one point has to be `origin`: write `O: origin`")
        raise InputError(cause, file.given["points"])
    if len(origins) > 1:
        raise InputError(*several_origins(origins))
    return str(origins[0]) if origins else ""


def several_origins(origins: list[Text]) -> tuple[Message, str]:
    """The mistake of naming more than one origin, and its place."""
    cause = Message(
        "exactly one point has to be `origin`: {points} both are",
        points=joined(Message(" and "), origins),
    )
    return cause, origins[1].place
