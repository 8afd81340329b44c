"""Python's keywords, spelled as the options of the command line, which one code then reads."""

from __future__ import annotations

import math
import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from numbers import Integral, Real
from pathlib import Path
from typing import Any

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError

Value = float | str  # a number in SI, or text with its unit
Values = Mapping[str, Value]
Range = tuple[Value, Value] | str
Texts = str | Sequence[str | int]


def text_of(value: Any, flag: str = "") -> str:
    """One value as it would be typed, with all its digits."""
    if isinstance(value, str):
        return value
    try:
        number = math.nan if getattr(value, "ndim", 0) else float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        cause = Message("`{value}` is not one number, nor a value with its unit", value=_cut(value))
        raise InputError(cause, flag)
    return str(value) if isinstance(value, Integral) and value is not True else repr(number)


def texts_of(given: Any, flag: str) -> list[str]:
    """One name or formula, or several, as those of a repeated option."""
    if given is None:
        return []
    return [text_of(each, flag) for each in (given if _is_several(given) else [given])]


def one_text(given: Any, flag: str = "") -> str:
    """A formula or a name, which Python would have worked out if it were not between quotes."""
    if not isinstance(given, str):
        cause = Message("this takes a text between quotes, not `{value}`", value=_cut(given))
        raise InputError(cause, flag)
    return given


def formulas_of(given: Any, flag: str = "") -> list[str]:
    """One formula or several. A dictionary is rather an `at` that came too early."""
    several = _is_several(given) and not isinstance(given, Mapping)
    return [one_text(each, flag) for each in (given if several else [given])]


def name_of(given: Any, flag: str) -> str | None:
    """A name that may be left out. Solids and bases are often named by a number."""
    if given is None:
        return None
    return str(given) if isinstance(given, Integral) else one_text(given, flag)


def set_of(given: Any, flag: str) -> str | None:
    """A solid, or a set of them as `"1+2"` or `[1, 2]`."""
    return "+".join(texts_of(given, flag)) if _is_several(given) else name_of(given, flag)


def path_of(given: Any) -> Path:
    """The name of a file to read or to write."""
    if not isinstance(given, str | os.PathLike):
        raise InputError(Message("give the name of a file, not `{value}`", value=_cut(given)))
    return Path(given)


def row_count(steps: Any) -> int:
    """A whole number from 1 up, which may be written as a float: `1e6`."""
    if not isinstance(steps, Real) or steps < 1 or steps % 1 != 0:
        cause = Message("`steps` is a number of rows, so it can't be {steps}", steps=repr(steps))
        raise InputError(cause)
    return int(float(steps))


def state_of(at: Any, arrays: bool = False) -> dict[str, Any]:
    """The entries of `at` as they are, once each is known to be one value, or else an array."""
    state = entries(at, "--at", '"30 deg"')
    for value in state.values():
        if not _is_several(value):
            text_of(value, "--at")
        elif not arrays:
            raise InputError(Message("in a table, `at` takes single values; `value` takes arrays"))
    return state


def listing(given: Any) -> str:
    """The components of a vector, or of a matrix by rows, between commas."""
    return ", ".join(map(listing, given)) if _is_several(given) else text_of(given)


def assignments(values: Values | None, flag: str) -> list[str]:
    """`NAME=VALUE` for each entry."""
    given = entries(values, flag, '"30 deg"')
    return [f"{name}={text_of(value, flag)}" for name, value in given.items()]


def ranges_of(given: Any, flag: str, named: bool = False) -> list[str]:
    """`NAME=A:B` for each entry of a mapping; or `A:B` for a lone range, unless `named`."""
    if given is None or named or isinstance(given, Mapping):
        ranges = entries(given, flag, '(0, "90 deg")')
        return [f"{name}={_range(ends, flag)}" for name, ends in ranges.items()]
    return [_range(given, flag)]


def check_choice(given: str, choices: Collection[str], flag: str) -> None:
    """Refuse a word that the option does not have."""
    if given not in tuple(choices):
        cause = Message(
            "`{value}` is not one of: {choices}", value=_cut(given), choices=", ".join(choices)
        )
        raise InputError(cause, flag)


def _range(given: Any, flag: str) -> str:
    if isinstance(given, str):
        return given
    ends = list(given) if _is_several(given) else [given]
    if len(ends) != 2:
        raise InputError(Message('a range has two ends, as in `(0, "90 deg")`'), flag)
    texts = [text_of(end, flag) for end in ends]
    if isinstance(ends[0], str) != isinstance(ends[1], str):
        # A number stays in SI. Typed bare, it would take the unit of the other end.
        texts = [
            t if t is end or not end else f"1*({t})" for t, end in zip(texts, ends, strict=True)
        ]
    return ":".join(texts)


def entries(given: Any, flag: str, example: str) -> dict[str, Any]:
    """A dictionary by names, which may be left out. `example` is a value, for the error."""
    if given is not None and not isinstance(given, Mapping):
        cause = Message("give a dictionary, as in `{example}`", example=f'{{"theta": {example}}}')
        raise InputError(cause, flag)
    return {one_text(name, flag): value for name, value in (given or {}).items()}


def _is_several(given: Any) -> bool:
    is_scalar = isinstance(given, str) or getattr(given, "ndim", None) == 0
    return isinstance(given, Iterable) and not is_scalar


def _cut(value: object) -> str:
    return str(value)[:60]
