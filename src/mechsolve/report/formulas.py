"""Formulas and numbers in LaTeX, in pieces that fit a page."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator
from fractions import Fraction
from itertools import count

from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.model.dimensions import ANGLE
from mechsolve.output.answers import unit_of
from mechsolve.output.latex import latex
from mechsolve.output.latex_letters import math_letters
from mechsolve.output.typeset import folded
from mechsolve.report.blocks import Line, Tex
from mechsolve.results import Result
from mechsolve.speech import say

_PIECE = 90  # characters of LaTeX: about a third of a line
_UNBROKEN = 330  # about a line
_WIDEST = 30  # names and numbers side by side


def tex(source: str) -> Tex:
    """With the decimal mark of the language."""
    return Tex(re.sub(r"(?<=\d)\.(?=\d)", say(".", "{,}"), source))


def formula(tree: Tree | Relation) -> Tex:
    return tex(latex(tree))


def listed(trees: Collection[Tree | Relation]) -> Line:
    return [part for tree in trees for part in (", ", formula(tree))][1:]


def names(listing: Collection[str]) -> Line:
    return listed([t.Name(name) for name in listing])


def pieces(relation: Relation) -> list[Tex]:
    left = latex(relation.left)
    right = latex(relation).removeprefix(left).lstrip()
    parts = [part for side in (left, right) for part in folded(_loosened(side), _PIECE, len)]
    return [tex(part) for part in parts]


def _loosened(source: str) -> str:
    """No line breaks between `\\left` and `\\right`: far apart, they get a fixed size."""
    opened: list[re.Match[str]] = []
    depth, fixed = 0, set()
    for token in re.finditer(r"\\left(?=[(\[])|\\right(?=[)\]])|[{}]", source):
        depth += {"{": 1, "}": -1}.get(token[0], 0)
        if token[0] == r"\left":
            opened.append(token)
        elif token[0] == r"\right":
            start = opened.pop().start()
            if not depth and token.start() - start > _UNBROKEN:
                fixed |= {start, token.start()}
    return re.sub(
        r"\\(l)eft|\\(r)ight",
        lambda found: rf"\bigg{found[1] or found[2]}" if found.start() in fixed else found[0],
        source,
    )


def _number(value: float) -> str:
    return re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", f"{value:z.5g}")


def value_tex(result: Result) -> Tex:
    value = result.value
    assert value is not None
    unit = latex(t.Number(Fraction(1), t.Unit(unit_of(result), Fraction(1), 0, t.Dimension())))
    unit = unit.removeprefix("1").replace(".", r"{\cdot}") if unit_of(result) else ""
    if isinstance(value, list):
        rows = r" \\ ".join(map(_number, value))
        basis = rf"\mathrm{{{math_letters(result.basis)}}}"
        return tex(rf"\left(\begin{{array}}{{c}} {rows} \end{{array}}\right)_{{{basis}}}{unit}")
    turns = result.dimension == ANGLE and value
    return tex(
        _number(value) + unit + rf" = {_number(math.degrees(value))}^{{\circ}}" * bool(turns)
    )


def _width(tree: Tree) -> int:
    parts = [_width(part) for part in t.children(tree)]
    if isinstance(tree, t.Quotient):
        return max(parts)
    return max(sum(parts), 1) + len(parts) // 2 * isinstance(tree, t.Sum) + isinstance(tree, t.Call)


class Abbreviations:
    """A fraction or a root can't be broken: the sums that make one too wide get a name."""

    def __init__(self, taken: Collection[str]) -> None:
        self._fresh = (name for rank in count(1) if (name := f"K{rank}") not in taken)
        self._known: dict[Tree, t.Name] = {}
        self._pending: list[Relation] = []

    def __call__(self, relation: Relation) -> Iterator[Relation]:
        """The relation, then the names that it is the first to use."""
        self._pending = [relation]
        while self._pending:
            each = self._pending.pop(0)
            yield Relation(self._narrowed(each.left), self._narrowed(each.right), each.sign)

    def _narrowed(self, tree: Tree) -> Tree:
        rigid = isinstance(tree, t.Quotient) or (
            isinstance(tree, t.Call) and tree.function in ("sqrt", "abs")
        )
        if not rigid:
            return t.with_children(tree, tuple(map(self._narrowed, t.children(tree))))
        return t.with_children(tree, tuple(map(self._within, t.children(tree))))

    def _within(self, tree: Tree) -> Tree:
        while _width(tree) > _WIDEST:
            sums = [each for each in t.walk(tree) if isinstance(each, t.Sum) and _is_scalar(each)]
            if not sums:
                break
            tree = self._named(tree, max(sums, key=_width))
        return tree

    def _named(self, tree: Tree, part: Tree) -> Tree:
        if tree != part:
            return t.with_children(tree, tuple(self._named(c, part) for c in t.children(tree)))
        if part not in self._known:
            self._known[part] = t.Name(next(self._fresh))
            self._pending.append(Relation(self._known[part], part))
        return self._known[part]


def _is_scalar(tree: Tree) -> bool:
    return not any(isinstance(each, t.UnitVector | t.Chord | t.Quantity) for each in t.walk(tree))
