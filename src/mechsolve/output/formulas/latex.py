"""Formulas in LaTeX math mode: amsmath is enough, and so is matplotlib's mathtext."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import ClassVar

from mechsolve.language.printer import Level, Piece, quantity_inside
from mechsolve.language.spelling import GREEK
from mechsolve.language.tree import Chord, Quantity, Relation, Tree, Unit, UnitVector
from mechsolve.output.formulas.latex_letters import escape, math_letters
from mechsolve.output.formulas.typeset import Typeset, folded, parts_of

__all__ = ["escape", "latex", "latex_lines"]

_BUILT_IN = (
    "sin",
    "cos",
    "tan",
    "arcsin",
    "arccos",
    "arctan",
    "exp",
    "ln",
    "min",
    "max",
    "cot",
    "sinh",
    "cosh",
    "tanh",
)
_DOTS = {1: r"\dot", 2: r"\ddot", 3: r"\dddot"}
_LINE = 62  # in the units of `_width`: what a line of an A4 page holds


def _word(word: str) -> str:
    """A letter is in italics, a word upright."""
    word = GREEK.get(word, word)
    letters = math_letters(word)
    upright = sum(map(str.isalpha, word)) > 1 and not word.isupper()
    return rf"\mathrm{{{letters}}}" if upright else letters


def _index(index: str) -> str:
    words = [_word(word) for word in index.split("_") if word]
    return f"_{{{','.join(words)}}}" if words else ""


class _Latex(Typeset):
    """Prints a formula for LaTeX's math mode."""

    space = r"\,"
    signs: ClassVar = {">=": r"\geq", "<=": r"\leq", "!=": r"\neq"}
    operators: ClassVar = {"dot": r" \cdot ", "cross": r" \wedge ", "times": r" \times "}

    def fenced(self, opening: str, text: str, closing: str) -> str:
        if opening == "‖":
            opening = closing = r"\|"
        # Brackets of normal size are better spaced, and a line may break inside them.
        if r"\frac" in text or r"\sqrt" in text or "|" in opening:
            return rf"\left{opening}{text}\right{closing}"
        return opening + text + closing

    def function(self, name: str) -> str:
        return f"\\{name}" if name in _BUILT_IN else rf"\operatorname{{{math_letters(name)}}}"

    def exponent(self, exponent: Tree) -> str:
        return f"^{{{self.write(exponent)}}}"

    def root(self, operand: Tree) -> Piece:
        return Piece(rf"\sqrt{{{self.write(operand)}}}", Level.POWER)

    def quotient(self, top: Tree, bottom: Tree) -> Piece:
        return Piece(rf"\frac{{{self.write(top)}}}{{{self.write(bottom)}}}", Level.POWER)

    def measure(self, value: Fraction, unit: Unit) -> Piece:
        if unit.text in ("deg", "°"):
            return Piece(self.amount(value) + r"^{\circ}", Level.INFIX)
        parts = re.split(r"\^(-?\d+)", unit.text)
        label = "".join(
            f"^{{{part}}}" if odd % 2 else math_letters(part) for odd, part in enumerate(parts)
        )
        return Piece(rf"{self.amount(value)}\,\mathrm{{{label}}}", Level.INFIX)

    def name(self, name: str) -> str:
        head, index, dots = parts_of(name)
        if dots in _DOTS:
            return f"{_DOTS[dots]}{{{_word(head)}}}{_index(index)}"
        written = _word(head) + _index(index)
        return f"{{{written}^{{({dots})}}}}" if dots else written

    def symbol(self, leaf: UnitVector | Chord | Quantity) -> str:
        match leaf:
            case UnitVector(letter, basis):
                dotless = {"i": r"\imath", "j": r"\jmath"}.get(letter, letter)
                return rf"\vec{{{dotless}}}{_index(basis)}"
            case Chord(start, end, _):
                first = self.name(start)
                gap = " " if first.startswith("\\") else ""
                return rf"\overrightarrow{{{first}{gap}{self.name(end)}}}"
        kind = self.name(leaf.kind)
        inside = quantity_inside(leaf, r" \to ", r" \leftrightarrow ", self._label)
        return rf"\vec{{{kind}}}({inside})" if leaf.row.is_vector else f"{kind}({inside})"

    def _label(self, label: str) -> str:
        return self.name(label) if label[:1].isalpha() else _word(label)

    def derivative(self, operand: Tree, basis: str | None) -> Piece:
        text = rf"\frac{{\mathrm{{d}}{self.held(operand, Level.ATOM)}}}{{\mathrm{{d}}t}}"
        return Piece(rf"\left.{text}\right|{_index(basis)}" if basis else text, Level.POWER)


def latex(tree: Tree | Relation) -> str:
    """A formula or a relation on one line, for math mode."""
    return _Latex().write(tree)


def _width(text: str) -> int:
    """Roughly how many letters wide this is once typeset."""
    text = re.sub(r"\\(?:left|right|vec|d+ot|overrightarrow|mathrm|frac|operatorname)\b", "", text)
    text = re.sub(r"\\(?!(?:arc)?(?:sin|cos|tan))[a-zA-Z]+", "x", text)
    return len(re.sub(r"\\,|[\\{}_^ ]", "", text)) + text.count(" + ") + text.count(" - ")


def latex_lines(relation: Relation) -> str:
    """As `latex` when that fits a line; otherwise an `aligned` environment, one term a line."""
    printer = _Latex()
    left = printer.write(relation.left)
    first, *others = printer.terms(relation.right)
    if _width(whole := printer.write(relation)) <= _LINE:
        return whole
    apart = _width(left) > _LINE // 3
    rows = [f"&{part}" for part in folded(left, _LINE, _width)] if apart else []
    room = _LINE - (0 if apart else _width(left))
    lead = f"{'' if apart else left} &{printer.sign(relation)} ".lstrip()
    for term in (first, *others):
        start, *rest = folded(term, room, _width)
        rows += [lead + start, *(rf"&\qquad\quad {part}" for part in rest)]
        lead = r"&\quad "
    if len(rows) == 1:
        return whole
    return "\\begin{aligned}\n" + " \\\\\n".join(rows) + "\n\\end{aligned}"
