"""The words that the language knows: functions, and quantities such as `V(P,2/0)`."""

from __future__ import annotations

import re
from collections.abc import Container

from mechsolve.language.scanner import Scanner
from mechsolve.language.spelling import NAME_PART, canonical_name, split_rate
from mechsolve.language.tree import Chord, Quantity
from mechsolve.messages.catalogue import Message, joined
from mechsolve.messages.errors import InputError
from mechsolve.quantities import INERTIA_TERMS, QUANTITIES, QuantityKind, Subject

MAX_ARGUMENTS = 100

_OF_ONE = ("sin", "cos", "tan", "asin", "acos", "atan", "sqrt", "abs", "sign", "exp", "log")
# These are only functions before a bracket, and never where the file declares their name.
YIELDING = ("cot", "sinh", "cosh", "tanh", "floor", "mod", "angle")
FUNCTIONS: dict[str, range] = {
    **dict.fromkeys(YIELDING, range(1, 2)),
    **dict.fromkeys((*_OF_ONE, "step", "norm"), range(1, 2)),
    **dict.fromkeys(("atan2", "mod", "dot", "cross"), range(2, 3)),
    "angle": range(2, 4),
    "trapezoid": range(3, 4),
    **dict.fromkeys(("min", "max"), range(1, MAX_ARGUMENTS + 1)),
}
_ALIASES = {
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "arctan2": "atan2",
    "tg": "tan",
    "arctg": "atan",
    "ln": "log",
    "sgn": "sign",
}
_BUILT_IN = ("pi", "t", "mobility", "hyperstatism")

_ID = rf" ?({NAME_PART}+'*) ?"
_SET = rf" ?({NAME_PART}+(?: ?\+ ?{NAME_PART}+)*) ?"
_BY_NAME = {name: row for row in QUANTITIES.values() for name in (row.name, *row.other_names)}
_CHORD = rf"\({_ID}[,;](){_ID}\)", ["vec(O,A)"]
CALLABLE = (*FUNCTIONS, *_ALIASES, *_BY_NAME, "vec")

# Brackets that no product could hold.
_NOT_A_FACTOR = re.compile(r"\([^()]*?(?:->|∈|;|(?<![0-9]),|,(?![0-9])|,[0-9]+/0\))")
_VECTOR = re.compile(r"[xyzijk](?:[_0-9]\w*)?|[A-Z][^\WA-Z]*[A-Z]\w*")


def function_named(name: str, declared: Container[str]) -> str | None:
    """The function that a name stands for, if any.

    `arccos` is `acos`, and so is `Arccos` unless the file declares it.
    """
    word = name if name in declared else name.lower()
    word = _ALIASES.get(word, word)
    if word in YIELDING and name in declared:
        return None
    return word if word in FUNCTIONS else None


def is_scalar(name: str, declared: Container[str]) -> bool:
    """Whether the name is one of the file's, a rate of one, or built in."""
    return name in declared or split_rate(name)[0] in declared or name in _BUILT_IN


def looks_like_a_vector(name: str, declared: Container[str]) -> bool:
    """Whether an undeclared name is spelled like a vector: `z`, `x1`, `y_crank` or `OA`."""
    return not is_scalar(name, declared) and bool(_VECTOR.fullmatch(name))


def _syntax(row: QuantityKind) -> tuple[str, list[str]]:
    """The pattern that captures a point, an action's joint, solids, another solid; and examples.

    That of a power also captures its `ref`, unless the arrow goes both ways.
    """
    if row.subject is Subject.POINT:
        return rf"\({_ID}(?:[,;∈]{_ID})?/{_ID}\)", [f"{row.name}(P,2/0)", f"{row.name}(P/0)"]
    if row.subject is Subject.ACTION and row.has_ref:
        pattern = rf"\(()(?:{_ID}[,;])?{_ID}(?:<->(?![^)]*/)|->(?=[^)]*/)){_ID}(?:/{_ID})?\)"
        return pattern, [f"{row.name}(1->2/0)", f"{row.name}(1<->2)"]
    if row.subject is Subject.ACTION and not row.on_set:
        point, at = (f"{_ID}[,;]", "B,") if row.at_point else ("()", "")
        pattern = rf"\({point}(?:{_ID}[,;])?{_ID}->{_ID}\)"
        return pattern, [f"{row.name}({at}1->2)", f"{row.name}({at}A,1->2)"]
    if row.subject is Subject.BODY:
        point, at = (f"(?:{_ID}[,;])?", "P,") if row.at_point else ("()", "")
        basis = f"(?:/{_ID})?" if row.name in INERTIA_TERMS else "()"
        return rf"\({point}{_SET}{basis}\)", [f"{row.name}({at}1+2)"]
    if row.subject is Subject.LOADS:
        point, at = (f"{_ID}[,;]", "P,") if row.at_point else ("()", "")
        pattern = rf"\({point}(?:{_ID}[,;])?{_SET}()\)"
        return pattern, [f"{row.name}({at}1)", f"{row.name}({at}A,1)"]
    if row.has_ref is False:
        return rf"\((){_SET}()\)", [f"{row.name}(1+2)"]
    moving = _ID if row.subject is Subject.BASIS else _SET
    solids, point, example = f"{moving}/{_ID}", "A,", "2/0"
    if row.at_point:
        return rf"\({_ID}[,;]{solids}\)", [f"{row.name}({point}{example})"]
    return rf"\((){solids}\)", [f"{row.name}({example})"]


def read_quantity(head: str, scanner: Scanner, declared: Container[str]) -> Quantity | Chord | None:
    """What `head` and the brackets ahead stand for, unless they are a product."""
    row = _BY_NAME.get(head)
    if not (row or head == "vec") or scanner.ahead != "(":
        return None
    if row and row.yields_name and head in declared:
        return None
    if row and row.subject in (Subject.BODY, Subject.LOADS) and scanner.spaced:
        return None  # `Izz (a + b)` is a product, even in a file that declares nothing
    may_multiply = head in declared and not scanner.sees(_NOT_A_FACTOR)
    if may_multiply and scanner.spaced:
        return None
    pattern, examples = _syntax(row) if row else _CHORD
    if not (found := scanner.match(re.compile(pattern))):
        if may_multiply or (scanner.spaced and not scanner.sees(_NOT_A_FACTOR)):
            return None
        example = joined(Message(" or "), (f"`{each}`" for each in examples))
        raise InputError(
            Message("`{call}` is written like {example}", call=head + "(...)", example=example)
        )
    groups = [group or "" for group in found.groups()]
    ref = canonical_name(groups.pop()) or None if row and row.has_ref else None
    point, *joint, solids, other = groups
    if row is None:
        return Chord(canonical_name(point), canonical_name(other))
    members = tuple(canonical_name(each) for each in solids.split("+") if each)
    through = canonical_name("".join(joint)) or None
    return Quantity(
        row.name, canonical_name(point) or None, members, canonical_name(other), through, ref
    )
