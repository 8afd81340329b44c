"""The many ways to type one name or sign, and the plain spelling that stands for them all."""

from __future__ import annotations

import re
import unicodedata

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError

MAX_ACCENTS = 30

_LETTERS = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ",
    "eta": "η", "theta": "θ", "iota": "ι", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν",
    "xi": "ξ", "omicron": "ο", "pi": "π", "rho": "ρ", "sigma": "σ", "tau": "τ", "upsilon": "υ",
    "phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω",
}  # fmt: skip
GREEK = _LETTERS | {name.capitalize(): letter.upper() for name, letter in _LETTERS.items()}

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
_MARKS = "\u0300-\u036f\u20d0-\u20ff"
# Pieces of regular expressions: a character of a name, and a whole name as it may be typed.
NAME_PART = rf"(?:[^\W{SUPERSCRIPTS}]|[{_MARKS}˙¨])"
NAME = rf"[˙¨]?[^\W\d{SUPERSCRIPTS}]{NAME_PART}*(?:'+(?:[0-9_₀-₉]{NAME_PART}*)?)?"

_LOOKALIKES = {
    "-": "−–—‐‑‒",
    "·": "⋅∙•",
    "*": "∗",
    "/": "÷⁄∕",
    "'": "’‘′´ʹʼ",
    "''": "″”",
    "'''": "‴",
    "->": "→⟶",
    "<->": "↔⟷",
    "∧": "⋀˄",
    "×": "⨯✕",
    "°": "º˚",
    "‖": "∥",
    "Δ": "∆",
    # Invisible characters, and the arrow over a vector.
    "": "\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\ufeff\u20d1\u20d7",
    " ": "\u2062",
}
_SIGNS = str.maketrans({odd: sign for sign, odds in _LOOKALIKES.items() for odd in odds})
_SPELLED = str.maketrans(
    {letter: name for name, letter in GREEK.items()}
    | {low: unicodedata.normalize("NFKC", low) for low in SUBSCRIPTS}
)
_RAISED = str.maketrans(SUPERSCRIPTS, "0123456789-+")
_DOTS = {"'": 1, "˙": 1, "\u0307": 1, "¨": 2, "\u20db": 3}
_RATES = ("", "_dot", "_ddot", "_dddot")
# Two dots on the first letter are a rate, as in ẍ; further on, or in `über`, they are an accent.
_TWO_DOTS = re.compile(r"^(?![aeiouAEIOU]\u0308[a-z]{3})(\w)\u0308")


def tidy(text: str) -> str:
    """Replace what a word processor or a PDF puts in place of ordinary signs and letters."""
    if not text.isascii():
        text = composed("".join(map(_upright, text.translate(_SIGNS))))
    return " ".join(text.split())


def composed(text: str) -> str:
    """The text with each accent joined to its letter (Unicode form NFC).

    The accents on one letter are limited, since the time to sort them is quadratic.
    """
    accents = 0
    for letter in text:
        accents = accents + 1 if unicodedata.category(letter)[0] == "M" else 0
        if accents > MAX_ACCENTS:
            raise InputError(
                Message("a letter may carry at most {limit} accents", limit=MAX_ACCENTS)
            )
    return unicodedata.normalize("NFC", text)


def _upright(letter: str) -> str:
    """`𝜃` and `ϑ` are `θ`; subscripts and superscripts keep their meaning."""
    if unicodedata.category(letter) in ("Ll", "Lu", "Nd"):
        return unicodedata.normalize("NFKC", letter)
    return letter


def canonical_name(text: str) -> str:
    """The plain spelling of a name: `θ₂₁` is `theta21`; `θ̇` and `θ'(t)` are `theta_dot`."""
    name = tidy(text).removesuffix("(t)").rstrip()
    name = unicodedata.normalize("NFD", name)
    name = _TWO_DOTS.sub(r"\1¨", name.replace("\u0307", "")) + "\u0307" * name.count("\u0307")
    order = sum(_DOTS.get(letter, 0) for letter in name)
    name = "".join(letter for letter in name if letter not in _DOTS).translate(_SPELLED)
    if order:
        stem, written = split_rate(name)
        thrice, rest = divmod(order + written, 3)
        name = stem + _RATES[3] * thrice + _RATES[rest]
    return unicodedata.normalize("NFC", name)


def split_rate(name: str) -> tuple[str, int]:
    """A name's variable and order of time derivative: `theta_ddot` gives `theta` and 2."""
    stem, *parts = name.split("_")
    order = 0
    while parts and f"_{parts[-1]}" in _RATES:
        order += _RATES.index(f"_{parts.pop()}")
    return "_".join([stem, *parts]), order


def is_name(text: str) -> bool:
    """Whether a formula would read `text` as one name."""
    typed = tidy(text).removesuffix("(t)").rstrip()
    return bool(re.fullmatch(NAME, typed)) and canonical_name(typed).isidentifier()


def on_the_line(raised: str) -> str:
    """The text with ordinary digits and signs for its superscripts: `⁻¹` is `-1`."""
    return raised.translate(_RAISED)


def fold(text: str) -> str:
    """A keyword without its case and accents; spaces, `-` and `_` become single spaces."""
    letters = unicodedata.normalize("NFD", tidy(text).casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(bare.replace("-", " ").replace("_", " ").split())
