"""Formulas and numbers in LaTeX, in pieces that fit a page."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import count

from mechsolve.dimensions import ANGLE, Dimension
from mechsolve.language import tree as t
from mechsolve.language.tree import Relation, Tree
from mechsolve.language.units import si_label
from mechsolve.messages.catalogue import current_language
from mechsolve.output.formulas.latex import latex
from mechsolve.output.formulas.latex_letters import math_letters
from mechsolve.report.blocks import Line, Tex
from mechsolve.results.answer import Number

_TOKEN = re.compile(
    r"(?P<opens>\\left(?:\\\||[(\[|.])|[(\[{])|(?P<closes>\\right(?:\\\||[)\]|.])|[)\]}])"
    r"|(?P<sign> (?=[-+=>] |\\[gln]eq ))|\\."
)
_UNBROKEN = 200  # characters of LaTeX: about two thirds of a line
_WIDEST = 34  # names and numbers side by side


def decimal_mark() -> str:
    """That of the current language."""
    return "," if current_language() == "fr" else "."


def tex(source: str) -> Tex:
    """Math-mode LaTeX, with the decimal mark of the language."""
    mark = "{,}" if decimal_mark() == "," else "."  # a bare comma would be followed by a space
    return Tex(re.sub(r"(?<=\d)\.(?=\d)", mark, source))


def formula(tree: Tree | Relation) -> Tex:
    """A formula in one piece."""
    return tex(latex(tree))


def inline(tree: Tree | Relation) -> Line:
    """A formula within a sentence, in several pieces only if it is long."""
    if len((whole := formula(tree)).source) <= _UNBROKEN:
        return [whole]
    first, *others = pieces(tree)
    return [first, *(part for piece in others for part in (" ", Tex("{}" + piece.source)))]


def listed(trees: Collection[Tree | Relation]) -> Line:
    """Formulas with commas between them."""
    return [part for tree in trees for part in (", ", formula(tree))][1:]


def names(listing: Collection[str]) -> Line:
    """Names, set as symbols, with commas between them."""
    return listed([t.Name(name) for name in listing])


def pieces(relation: Tree | Relation) -> list[Tex]:
    """A formula cut before each sign, except in a fraction, a root or brackets that fit a line."""
    source = latex(relation)
    groups: list[tuple[re.Match[str], list[tuple[int, str, int]]]] = []
    edits: list[tuple[int, str, int]] = []  # where, what is written, and how much it replaces
    for token in _TOKEN.finditer(source):
        if token["opens"]:
            groups.append((token, edits))
            edits = []
        elif token["closes"]:
            (opening, outer), inner = groups.pop(), edits
            if opening[0][-1] in "([" and token.start() - opening.start() > _UNBROKEN and inner:
                # `\left` and `\right` would have to stay on one line.
                sized = [(opening.start(), r"\biggl", 5), (token.start(), r"\biggr", 6)]
                outer += inner + (sized if opening[0].startswith(r"\left") else [])
            edits = outer
        elif token["sign"]:
            edits.append((token.start(), "\n", 1))
    for at, text, length in sorted(edits, reverse=True):
        source = source[:at] + text + source[at + length :]
    return [tex(part) for part in source.split("\n")]


def _number(value: float) -> str:
    return re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", f"{value:z.5g}")


def measure(value: Number, dimension: Dimension | None, unit: str = "", basis: str = "") -> Tex:
    """A number or a column with its SI unit, or with `unit`. An angle is given in degrees too."""
    unit = unit or (si_label(dimension) if dimension else "")
    if unit:
        one = t.Number(Fraction(1), t.Unit(unit, Fraction(1), 0, Dimension()))
        unit = latex(one).removeprefix("1").replace(".", r"{\cdot}")
    if isinstance(value, list):
        rows = r" \\ ".join(map(_number, value))
        index = rf"\mathrm{{{math_letters(basis)}}}"
        return tex(rf"\left(\begin{{array}}{{c}} {rows} \end{{array}}\right)_{{{index}}}{unit}")
    degrees = rf" = {_number(math.degrees(value))}^{{\circ}}"
    return tex(_number(value) + unit + (degrees if dimension == ANGLE and value else ""))


def matrix(rows: Sequence[Sequence[str | Tex]]) -> Tex:
    """Cells between round brackets."""
    cells = [[math_letters(c) if isinstance(c, str) else c.source for c in row] for row in rows]
    body = r" \\ ".join(" & ".join(rf"\displaystyle {c}" for c in row) for row in cells)
    return Tex(rf"\left(\begin{{array}}{{{'c' * len(rows[0])}}} {body} \end{{array}}\right)")


def equals(value: Tex) -> Tex:
    return Tex("= " + value.source)


def _width(tree: Tree) -> int:
    """Roughly how many names and numbers stand side by side."""
    parts = [_width(part) for part in t.children(tree)]
    if isinstance(tree, t.Quotient):
        return max(parts)
    return max(sum(parts), 1) + len(parts) // 2 * isinstance(tree, t.Sum) + isinstance(tree, t.Call)


class Abbreviations:
    """A fraction or a root can't be broken: the sums that make one too wide get a name."""

    def __init__(self, taken: Collection[str], letter: str = "K") -> None:
        self._fresh = (name for rank in count(1) if (name := f"{letter}{rank}") not in taken)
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
