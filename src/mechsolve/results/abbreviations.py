"""Name a square root that a law repeats, as a correction names the diagonal of a four-bar."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.results.answer import Result

_NAMES = ("rho", "r", "s", "u", "w", "rho1", "rho2", "rho3")
_SHORTEST = 9  # names and numbers of a sum that is worth a name


def repeated_roots(result: Result, taken: set[str]) -> list[tuple[str, Tree]]:
    """A name that is not `taken` for each long root whose sum the formulas hold more than once."""
    trees = [*dict(result.where).values(), *filter(None, [result.formula])]
    names = (name for name in _NAMES if name not in taken)
    found: list[tuple[str, Tree]] = []
    for root in sorted(dict.fromkeys(_roots(trees)), key=t.length):
        for each in found:
            root = _with_name(root, *each)
        marked = [_with_name(tree, "~", root) for tree in trees]
        uses = sum(node == t.Name("~") for tree in marked for node in t.walk(tree))
        if uses > 1 and t.length(root) > _SHORTEST and (name := next(names, None)):
            trees = [_with_name(tree, name, root) for tree in trees]
            found.append((name, root))
    return found


def abbreviated(result: Result) -> Result:
    """The result as a reader gets it: each abbreviation stands in `where`, before its first use."""
    for name, root in result.abbreviations:
        where = [(each, _with_name(tree, name, root)) for each, tree in result.where]
        users = (index for index, (_, tree) in enumerate(where) if name in t.names_in(tree))
        where.insert(next(users, len(where)), (name, root))
        result = replace(
            result,
            formula=result.formula and _with_name(result.formula, name, root),
            where=where,
            valid_when=[
                Relation(_with_name(c.left, name, root), _with_name(c.right, name, root), c.sign)
                for c in result.valid_when
            ],
            abbreviations=[],
        )
    return result


def _roots(trees: list[Tree]) -> Iterator[Tree]:
    for node in (node for tree in trees for node in t.walk(tree)):
        match node:
            case t.Call("sqrt", (t.Sum(),)):
                yield node


def _with_name(tree: Tree, name: str, root: Tree) -> Tree:
    """With `name` for the root, and its square for the root's terms wherever a sum has them all."""
    if tree == root:
        return t.Name(name)
    tree = t.with_children(tree, tuple(_with_name(part, name, root) for part in t.children(tree)))
    if not (isinstance(tree, t.Sum) and isinstance(root, t.Call)):
        return tree
    terms, square = t.children(t.children(root)[0]), t.Power(t.Name(name), t.Number(Fraction(2)))
    for sought, short in ((terms, square), (tuple(map(t.negated, terms)), t.Negative(square))):
        if Counter(sought) <= Counter(tree.terms):
            rest = list((Counter(tree.terms) - Counter(sought)).elements())
            return t.summed(sorted([*rest, short], key=lambda each: isinstance(each, t.Negative)))
    return tree
