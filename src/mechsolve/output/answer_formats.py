"""An answer as JSON, as Python, as LaTeX or as text."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Iterator
from typing import Any

from mechsolve.dimensions import Dimension
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.language.tree import Relation
from mechsolve.language.units import si_label
from mechsolve.messages.catalogue import Message, Verbatim, Words
from mechsolve.output.formulas.latex import latex, latex_lines
from mechsolve.output.formulas.latex_letters import escape, math_letters
from mechsolve.output.formulas.python_code import python_function
from mechsolve.output.formulas.unicode_text import display_width, lines, pretty
from mechsolve.results.abbreviations import abbreviated
from mechsolve.results.answer import Answer, Cell, Grid, Heading, Item, Number, Result, Step, Torsor

_ANGLE = Dimension(rad=1)
_SIGNS = {">=": "≥", "<=": "≤"}
LATEX_SIGNS = {">=": r"\geq", "<=": r"\leq"}


def printable(text: str) -> str:
    """The text with its control characters blanked, so that it can't drive a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in text)


def unit_of(result: Result) -> str:
    """The SI unit of a result, or nothing if it has none or it is not known."""
    if isinstance(result.name, t.Quantity) and result.name.row.unit:
        return result.name.row.unit
    return si_label(result.dimension) if result.dimension else ""


def value_text(value: Number, unit: str, dimension: Dimension | None, basis: str) -> str:
    """A value to six digits with its unit; an angle also in degrees, a vector with its basis."""
    if isinstance(value, list):
        inside = ", ".join(f"{part:.6g}" for part in value)
        vector = f"({inside}) {unit}".strip()
        return str(Message("{vector} in basis {basis}", vector=vector, basis=basis))
    degrees = f" = {math.degrees(value):.6g} deg" if dimension == _ANGLE and value else ""
    return f"{value:.6g} {unit}".strip() + degrees


def expanded(item: Item) -> Iterator[Item]:
    """A result's working and conditions as steps of their own, around the bare result."""
    if not isinstance(item, Result):
        yield item
        return
    yield from item.steps
    if item.steps:
        yield Step(Message("Result:"))
    yield (item := abbreviated(item))
    if item.where:
        yield Step(Message("where"), tuple(Relation(t.Name(n), tree) for n, tree in item.where))
    if item.implicit:
        yield Step(Message("from the equations"), tuple(item.implicit))
    if item.rate:
        yield Step(Message("and the rate law"), (item.rate,))
    if item.valid_when:
        yield Step(Message("valid when"), tuple(item.valid_when))
    if item.remark:
        yield Step(item.remark)


def as_json(answer: Answer) -> str:
    """An answer's results and data as one JSON object."""
    return json.dumps(as_dict(answer), indent=2)


def as_dict(answer: Answer) -> dict[str, Any]:
    """What that JSON object holds."""
    results = [_result_json(result) for result in answer.results]
    whole = ({"results": results} if results or not answer.data else {}) | answer.data
    return {key: _jsonable(each) for key, each in whole.items()}


def _jsonable(value: Any) -> Any:
    """The value with its messages rendered, and null for NaN and infinities."""
    if isinstance(value, Message):
        return Step(value).spelled(plain)
    if isinstance(value, dict):
        return {key: _jsonable(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_jsonable(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _result_json(result: Result) -> dict[str, Any]:
    optional = {
        "where": [{"name": name, "formula": plain(tree)} for name, tree in result.where],
        "implicit": list(map(plain, result.implicit)),
        "rate_law": result.rate and plain(result.rate),
        "valid_when": list(map(plain, result.valid_when)),
        "steps": [
            {"text": step.spelled(plain), "equations": list(map(plain, step.lines))}
            for step in result.steps
        ],
        "remark": result.remark,
    }
    return {
        "name": plain(result.name),
        "formula": None if result.formula is None else plain(result.formula),
        "value": result.value,
        "unit": unit_of(result),
        **{key: value for key, value in optional.items() if value},
        **result.extra,
    }


def as_python(answer: Answer) -> str:
    """A NumPy function for each result. Vectors have to be given by their components."""
    header, functions = "import numpy as np\n\n\n", []
    for result in map(abbreviated, answer.results):
        name = re.sub(r"\W+", "_", plain(result.name)).strip("_")
        name += f"_{result.extra['branch']}" if result.extra.get("branch", 1) > 1 else ""
        if result.formula is None:
            reason = result.remark or "no formula of reasonable size"
            functions.append(
                _comment(Verbatim("{name}: {reason}", name=result.name, reason=reason))
            )
        else:
            code = python_function(name, result.formula, result.where).removeprefix(header)
            functions.append("".join(map(_comment, _provisos(result))) + code)
    return header + "\n\n\n".join(each.rstrip() for each in functions)


def _provisos(result: Result) -> Iterator[Words]:
    """What limits a formula, and so has to go wherever its code goes."""
    for condition in result.valid_when:
        yield Verbatim("{words} {condition}", words=Message("valid when"), condition=condition)
    if result.remark:
        yield result.remark


def _comment(words: Words) -> str:
    return "# " + " ".join(printable(Step(words).spelled(plain)).split()) + "\n"


class _TextWriter:
    """Writes the items of an answer as lines of a given width, in Unicode or ASCII."""

    def __init__(self, unicode: bool, width: int) -> None:
        self._unicode, self._width = unicode, width

    def cell(self, content: Cell) -> str:
        if isinstance(content, Words):
            return Step(content).spelled(self.cell) if isinstance(content, Message) else content
        return pretty(content) if self._unicode else plain(content)

    def __call__(self, item: Item) -> Iterator[str]:
        match item:
            case Heading(text):
                title = self.cell(text)
                yield from ("", title, "-" * display_width(title))
            case Step():
                if item.text:
                    yield item.spelled(self.cell)
                for relation in item.lines:
                    yield from (
                        "    " + line for line in lines(relation, self._width - 4, self._unicode)
                    )
            case Grid(heads, rows):
                yield from self._aligned([list(map(self.cell, row)) for row in (heads, *rows)])
            case Torsor():
                yield from self._torsor(item)
            case Result():
                yield from self._result(item)

    def _aligned(self, rows: list[list[str]], gap: str = "  ") -> Iterator[str]:
        widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
        for row in filter(any, rows):
            cells = zip(row, widths, strict=True)
            yield gap.join(
                cell + " " * (width - display_width(cell)) for cell, width in cells
            ).rstrip()

    def _torsor(self, torsor: Torsor) -> Iterator[str]:
        yield self.cell(
            Message(
                "{title}, at {point}, in basis {basis}",
                title=torsor.title,
                point=torsor.point,
                basis=torsor.basis,
            )
        )
        left, right = ("⎧⎨⎩", "⎫⎬⎭") if self._unicode else ("|||", "|||")
        columns = [list(map(self.cell, column)) for column in (torsor.resultant, torsor.moment)]
        if sum(max(map(display_width, column)) for column in columns) + 12 <= self._width:
            rows = [list(row) for row in zip(left, *columns, right, strict=True)]
            yield from ("    " + line for line in self._aligned(rows))
            return
        for letter, part in zip("XYZLMN", (*torsor.resultant, *torsor.moment), strict=True):
            relation = Relation(t.Name(letter), part)
            yield from ("    " + line for line in lines(relation, self._width - 4, self._unicode))

    def _result(self, result: Result) -> Iterator[str]:
        name = self.cell(result.name)
        literal = result.formula is not None and (
            result.formula != result.name or result.value is None
        )
        text = ""
        if result.value is not None:
            text = value_text(result.value, unit_of(result), result.dimension, result.basis)
            # A formula that is only the number would say it twice.
            literal &= result.formula is not None and plain(result.formula) != text.split()[0]
        if result.formula is not None and literal:
            relation = Relation(result.name, result.formula, result.sign)
            yield from lines(relation, self._width, self._unicode)
        if text:
            sign = _SIGNS.get(result.sign, result.sign) if self._unicode else result.sign
            yield f"{' ' * display_width(name) if literal else name} {sign} {text}"
        elif not literal:
            yield str(Message("{name} is given implicitly", name=name)) if result.implicit else name


def as_text(answer: Answer, unicode: bool, width: int) -> str:
    """An answer for a terminal, with a blank line around each long result."""
    text = _TextWriter(unicode, width)
    found: list[str] = []
    spaced = False
    for item in answer.items:
        block = [line for part in expanded(item) for line in text(part)]
        long = isinstance(item, Torsor) or (isinstance(item, Result) and len(block) > 2)
        if found and block and block[0] and (long or spaced) and not found[-1].startswith("--"):
            found.append("")
        found += block
        spaced = long
    return printable("\n".join(found).strip("\n"))


def latex_cell(content: Cell) -> str:
    """Words or a formula, for LaTeX's text mode."""
    if isinstance(content, Message):
        return "".join(map(latex_cell, Step(content).parts()))
    return escape(content) if isinstance(content, str) else f"${latex(content)}$"


def torsor_latex(torsor: Torsor) -> str:
    """A torsor between braces, with its point and basis as a subscript, for math mode."""
    pairs = zip(torsor.resultant, torsor.moment, strict=True)
    rows = r" \\ ".join(" & ".join(map(latex, pair)) for pair in pairs)
    where = f"{latex(t.Name(torsor.point))},\\,\\mathrm{{{math_letters(torsor.basis)}}}"
    return rf"\left\{{\begin{{array}}{{cc}} {rows} \end{{array}}\right\}}_{{{where}}}"


def latex_items(item: Item) -> Iterator[str]:
    """Paragraphs and displayed formulas, for a document that loads amsmath."""
    for part in expanded(item):
        match part:
            case Heading(text):
                yield rf"\subsection*{{{latex_cell(text)}}}"
            case Step():
                yield "\n" + "".join(map(latex_cell, part.parts()))
                yield from (rf"\[ {latex_lines(relation)} \]" for relation in part.lines)
            case Grid(heads, rows):
                table = [heads, *rows]
                body = " \\\\\n".join(
                    "{}" + " & ".join(map(latex_cell, row)) for row in table if any(row)
                )
                yield f"\n\\begin{{tabular}}{{{'l' * len(heads)}}}\n{body}\n\\end{{tabular}}\n"
            case Torsor():
                yield f"\n{latex_cell(part.title)}\n\\[ {torsor_latex(part)} \\]"
            case Result():
                if part.formula is not None:
                    yield rf"\[ {latex_lines(Relation(part.name, part.formula, part.sign))} \]"
                if part.value is not None:
                    number = escape(
                        value_text(part.value, unit_of(part), part.dimension, part.basis)
                    )
                    sign = LATEX_SIGNS.get(part.sign, part.sign)
                    yield rf"\[ {latex(part.name)} {sign} \text{{{number}}} \]"


def as_latex(answer: Answer) -> str:
    """An answer as the body of a LaTeX document."""
    return printable("\n".join(line for item in answer.items for line in latex_items(item)).strip())
