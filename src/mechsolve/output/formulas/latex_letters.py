"""Any character in plain ASCII LaTeX, which pdflatex compiles with no font or input package."""

from __future__ import annotations

import re
import unicodedata

# Each accent as a math command and as a text command.
_ACCENTS = {
    "\u0300": ("grave", "`"),
    "\u0301": ("acute", "'"),
    "\u0302": ("hat", "^"),
    "\u0303": ("tilde", "~"),
    "\u0304": ("bar", "="),
    "\u0306": ("breve", "u"),
    "\u0307": ("dot", "."),
    "\u0308": ("ddot", '"'),
    "\u030a": ("mathring", "r"),
    "\u030c": ("check", "v"),
    "\u0327": ("", "c"),
}
_COMMANDS = (
    "alpha beta gamma delta varepsilon epsilon zeta eta theta vartheta iota kappa lambda mu mu "
    "nu xi pi rho sigma varsigma tau upsilon varphi phi chi psi omega "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_GREEK = {
    letter: "\\" + command
    for letter, command in zip(
        "αβγδεϵζηθϑικλμµνξπρσςτυφϕχψωΓΔΘΛΞΠΣΥΦΨΩ", _COMMANDS.split(), strict=True
    )
} | dict(zip("οΑΒΕΖΗΙΚΜΝΟΡΤΧ", "oABEZHIKMNOPTX", strict=True))
_MATH = _GREEK | {
    "−": "-", "×": r"\times", "·": r"\cdot", "∧": r"\wedge", "√": r"\surd", "‖": r"\|",
    "≥": r"\geq", "≤": r"\leq", "≠": r"\neq", "≈": r"\approx", "±": r"\pm", "∞": r"\infty",
    "→": r"\to", "↔": r"\leftrightarrow", "⇒": r"\Rightarrow", "∈": r"\in", "°": r"{}^{\circ}",
    "′": "{}'", "<": "<", ">": ">", "|": "|",
}  # fmt: skip
_TEXT = {letter: "\\" + letter for letter in "#$%&_{}"} | {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}",
    "[": "{[}", "]": "{]}", '"': "''", "`": r"\`{}", "‘": "`", "’": "'", "“": "``", "”": "''",
    "«": "``", "»": "''", "–": "--", "—": "---", "…": r"\dots{}", "\u00a0": "~", "\u202f": r"\,",
    "œ": r"\oe{}", "Œ": r"\OE{}", "æ": r"\ae{}", "Æ": r"\AE{}", "ß": r"\ss{}", "ø": r"\o{}",
    "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}",
}  # fmt: skip
_COMMAND = re.compile(r"\\\w\w+")
_WITH_ACCENTS = re.compile("(.)([\u0300-\u036f]*)", re.DOTALL)


def _letters(text: str) -> list[tuple[str, str]]:
    return _WITH_ACCENTS.findall(unicodedata.normalize("NFD", text).replace("=\u0338", "≠"))


def _math_letter(letter: str, accents: str) -> str | None:
    commands = [_ACCENTS[accent][0] for accent in accents if accent in _ACCENTS]
    plain = letter.isascii() and (letter.isalnum() or letter in "/.")
    if not (plain or letter in _MATH) or not all(commands):
        return None
    written = _MATH.get(letter, letter)
    for command in commands:
        written = f"\\{command}{{{written}}}"
    return written


def _text_letter(letter: str, accents: str) -> str:
    if letter in _MATH:
        return f"${_math_letter(letter, accents) or _MATH[letter]}$"
    if letter in _TEXT:
        return _TEXT[letter]
    if letter.isspace() or unicodedata.category(letter) == "Cc":
        return " "
    if letter.isascii():
        for accent in filter(_ACCENTS.__contains__, accents):
            letter = f"\\{_ACCENTS[accent][1]}{{{letter}}}"
        return letter
    if script := re.match("<(sub|super)>", unicodedata.decomposition(letter)):
        return f"\\text{script[1]}script{{{escape(unicodedata.normalize('NFKD', letter))}}}"
    return f"{{[}}U+{ord(letter):04X}{{]}}"


def escape(text: str) -> str:
    """Text for LaTeX's text mode. A character that TeX's fonts lack shows as its code point."""
    return "".join(_text_letter(*each) for each in _letters(text))


def math_letters(text: str) -> str:
    """The letters of a name or a unit, for LaTeX's math mode."""
    written = [
        r"\_" if letter == "_"
        else _math_letter(letter, accents) or f"\\text{{{_text_letter(letter, accents)}}}"
        for letter, accents in _letters(text)
    ]  # fmt: skip
    # The space keeps a command such as \theta apart from the next letter.
    return "".join(f"{each} " if _COMMAND.fullmatch(each) else each for each in written).rstrip()
