"""Numbers, vectors and users' text as a mechanism file spells them."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable

from mechsolve.importing.robot import Triple, brief
from mechsolve.tolerances import ACCUMULATED_ROUNDING


def label(text: str) -> str:
    """A name in quotes, so that it stays text whatever it holds."""
    return json.dumps(brief(text), ensure_ascii=False)


def number(value: float) -> str:
    """With the digits that it was given, up to fifteen."""
    return f"{value:z.15g}"


def angle(radians: float) -> str:
    """In degrees if it is a whole number of them."""
    degrees = round(math.degrees(radians))
    whole = abs(math.radians(degrees) - radians) <= ACCUMULATED_ROUNDING
    return f"{degrees} deg" if whole else f"{number(radians)} rad"


def signed_sum(terms: Iterable[tuple[float, str]], start: str = "") -> str:
    """Such as `A - 2 m*x1 + 3 m*y1`, from each number and what follows it. Zeros are left out."""
    text = start
    for value, after in terms:
        if value:
            size = number(abs(value)) + after
            sign = (" - " if value < 0 else " + ") if text else "-" * (value < 0)
            text += sign + size.removeprefix("1*")
    return text or "0"


def vector(parts: Triple, basis: str, size: float, unit: str = "", start: str = "") -> str:
    """A vector in a basis, less the components that are rounding noise beside `size`."""
    kept = [part if abs(part) > ACCUMULATED_ROUNDING * size else 0.0 for part in parts]
    return signed_sum(zip(kept, (f"{unit}*{axis}{basis}" for axis in "xyz"), strict=True), start)


def flow(**entries: str) -> str:
    """A mapping on one line, without its empty entries. `from_` is the key `from`."""
    pairs = (f"{key.rstrip('_')}: {value}" for key, value in entries.items() if value)
    return "{" + ", ".join(pairs) + "}"
