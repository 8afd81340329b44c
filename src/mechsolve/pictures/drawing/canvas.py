"""What every figure shares: its style, its labels, and how it is saved."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.mathtext import MathTextParser

from mechsolve.language.tree import Tree
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.output.formulas.latex import latex
from mechsolve.output.formulas.unicode_text import display_width, pretty

_STYLE: dict[str, Any] = {
    "font.size": 10,
    "legend.frameon": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-4, 6),
    "pdf.fonttype": 42,
    "savefig.dpi": 150,
    "svg.hashsalt": "mechsolve",  # identifiers are random otherwise
}
# No date, so that the same figure gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")),
    "pdf": dict.fromkeys(("CreationDate", "Creator", "Producer")),
}
_LONGEST_LABEL = 48


@contextmanager
def styled() -> Iterator[None]:
    """Build figures inside this: a user's own matplotlib settings may ask for TeX."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


def picture_format(suffix: str) -> str:
    """The format of a file's suffix, `png` for `.PNG`. Any but PNG, SVG and PDF is refused."""
    kind = suffix.lower().removeprefix(".")
    if not suffix:
        raise InputError(Message("the name of a picture must end in .png, .svg or .pdf"))
    if kind not in _METADATA:
        raise InputError(
            Message(
                "the name of a picture must end in .png, .svg or .pdf, not `{suffix}`",
                suffix=suffix,
            )
        )
    return kind


def save(figure: Figure, path: Path, suffix: str) -> None:
    """Write a figure. `suffix` gives the format, since `path` may be a temporary name."""
    path.write_bytes(_rendered(figure, picture_format(suffix)))


def svg_text(figure: Figure) -> str:
    """The `<svg>` element alone, to go inside a page. It needs no font."""
    text = _rendered(figure, "svg").decode()
    return text[text.index("<svg") :]


def _rendered(figure: Figure, kind: str) -> bytes:
    out = io.BytesIO()
    with styled():
        figure.savefig(out, format=kind, metadata=_METADATA[kind])
    return out.getvalue()


def escaped(text: str) -> str:
    """The user's text, made safe from matplotlib's reading of `$` as TeX."""
    return "".join(letter if letter.isprintable() else " " for letter in text).replace("$", r"\$")


@lru_cache(maxsize=1024)
def math_label(tree: Tree) -> str:
    """A formula in real notation; in Unicode if it is too long or beyond matplotlib's TeX."""
    text = pretty(tree)
    if display_width(text) > _LONGEST_LABEL:
        return escaped(text[: _LONGEST_LABEL - 1] + "…")
    source = latex(tree)
    # In \text, which holds the letters that TeX lacks, matplotlib would show commands raw.
    if "$" in source or r"\text{" in source:
        return escaped(text)
    try:
        MathTextParser("path").parse(f"${source}$")
    except (ValueError, RecursionError):
        return escaped(text)
    return f"${source}$"
