"""Text to tree: formulas, values and equations. Nothing here is ever evaluated as code."""

from __future__ import annotations

import re
from collections.abc import Container

from mechsolve.language.bounds import check_bounds
from mechsolve.language.operands import FormulaReader
from mechsolve.language.scanner import Scanner
from mechsolve.language.spelling import canonical_name, tidy
from mechsolve.language.tree import Negative, Number, Relation, Tree, Unit
from mechsolve.language.units import UNITS, read_unit
from mechsolve.language.vocabulary import (
    FUNCTIONS,
    function_named,
    is_scalar,
    looks_like_a_vector,
)
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, suggestion
from mechsolve.messages.notes import note

__all__ = ["FUNCTIONS", "MAX_LENGTH", "parse_equation", "parse_formula", "parse_value"]

MAX_LENGTH = 20_000

_FLAT_POWER = re.compile(r"10(-[0-9]{1,2}) ?")
_POINT_AND_SPACE = re.compile(r"(?<! )\. ")
_UNIT_LIKE = re.compile(r"[A-Za-zμé°]+(?:(?:\^?-?[0-9]|[²³])?[./·][A-Za-zμé]+)*(?:\^?-[0-9])?$")


def parse_formula(text: str, declared: Container[str] = ()) -> Tree:
    """The tree of a formula.

    `declared` holds the file's names, which win over units. Other names are not checked.
    """
    reader = FormulaReader(_tidied(text), declared)
    tree = reader.sum()
    if reader.scanner.ahead:
        raise reader.scanner.unexpected(Message("an operator or the end"))
    check_bounds(tree)
    return tree


def parse_value(text: str, declared: Container[str] = ()) -> Tree:
    """A number and its unit, even one spelled like a declared name; otherwise a formula."""
    scanner = Scanner(_tidied(text))
    negative = scanner.take("+", "-") == "-"
    flat = scanner.sees(_FLAT_POWER)
    if (value := scanner.amount()) is not None:
        scanner.match(_POINT_AND_SPACE)
        if unit := _unit_to_the_end(scanner.text, scanner.start, declared):
            # Beside a height `h`, both readings are likely enough.
            if unit.text == "h" and "h" in declared:
                note(
                    Message(
                        "`{text}` is read in hours; for a multiple of h, write `*h`",
                        text=scanner.text,
                    )
                )
            number = Number(value, unit)
            return Negative(number) if negative else number
        if flat and _unit_to_the_end(scanner.text, flat.end(), declared):
            raise InputError(
                Message(
                    "`{text}` has lost its exponent: write `1e{exponent}`",
                    text=flat[0].strip(),
                    exponent=flat[1],
                )
            )
        _refuse_unknown_unit(scanner, declared)
    return parse_formula(text, declared)


def parse_equation(text: str, declared: Container[str] = ()) -> Relation:
    """The two sides of `left = right`, each read as a value."""
    typed = _tidied(text)
    if sign := re.search(r"[!<>]=|<(?!->)|(?<!-)>|[≤≥≠≈]", typed):
        raise InputError(Message("only equations with `=` are read, not `{sign}`", sign=sign[0]))
    left, *others = typed.split("=")
    if len(others) != 1:
        raise InputError(Message("an equation has one `=` sign, as in `x = L*cos(theta)`"))
    if not left:
        raise InputError(Message("the left side of the equation is missing"))
    if not others[0]:
        raise InputError(Message("the right side of the equation is missing"))
    return Relation(parse_value(left, declared), parse_value(others[0], declared))


def _tidied(text: str) -> str:
    if len(text) > MAX_LENGTH:
        raise InputError(Message("a formula may have at most {limit} characters", limit=MAX_LENGTH))
    if not (typed := tidy(text)):
        raise InputError(Message("the formula is empty"))
    return typed


def _unit_to_the_end(text: str, start: int, declared: Container[str]) -> Unit | None:
    found = read_unit(text, start, declared, whole=True)
    return found[0] if found and found[1] == len(text) else None


def _refuse_unknown_unit(scanner: Scanner, declared: Container[str]) -> None:
    """In `10 mmm`, a misspelt unit is likelier than a misspelt name."""
    if not (rest := scanner.sees(_UNIT_LIKE)):
        return
    for word in re.findall(r"[A-Za-zé]{2,}", rest[0]):
        name = canonical_name(word)
        known = is_scalar(name, declared) or function_named(name, declared)
        if known or word in UNITS or looks_like_a_vector(name, declared):
            continue
        if hint := suggestion("mm" if word.startswith("mil") else word, UNITS):
            raise InputError(
                Message("unknown unit or name `{word}`{hint}", word=word[:40], hint=hint)
            )
