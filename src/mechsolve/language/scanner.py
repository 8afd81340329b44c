"""A cursor over a formula, and the numbers that it meets."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction

from mechsolve.language.spelling import SUPERSCRIPTS, on_the_line
from mechsolve.messages.catalogue import Message, Words
from mechsolve.messages.errors import InputError

MAX_DIGITS = 100
MAX_EXPONENT = 100

_WHOLE = r"(?:[1-9][0-9]{0,2}(?: [0-9]{3}(?![0-9]))+|[0-9]+)"
_TENS = r"(?:\.?[eE](?P<tens>[-+]?[0-9]+))?"
_NUMBERS = {
    marks: re.compile(rf"(?P<digits>{_WHOLE}(?:[{marks}][0-9]+)?|\.[0-9]+){_TENS}")
    for marks in (".", ".,")
}
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_FRENCH_POWER = re.compile(rf"[0-9]+\.10(?:\^|\*\*|[{SUPERSCRIPTS}]|-[0-9]+(?:$| ?[^\W\d]))")
_SECOND_MARK = re.compile(rf"\.(?!10(?:\^|\*\*|[{SUPERSCRIPTS}]))[0-9]")
_LOOSE_POINT = re.compile(r"\.[-+]|\. [-+]?[0-9]| \. [0-9]")
# A PDF drops an exponent onto the line: `2×10⁻³` is pasted as `2×10-3`, `2×10³` as `2×103`.
_FLAT_EXPONENT = re.compile(r" ?[·×] ?10(-[0-9]{1,2}|[1-9])(?![.,]?[0-9])")
_TEN_TO = r"10(?:(?:\^|\*\*)(?:([-+]?[0-9]+)|\(([-+]?[0-9]+)\))|([⁻⁺]?[⁰¹²³⁴-⁹]+))"
_POWER_OF_TEN = re.compile(_TEN_TO)
_TIMES_TEN = re.compile(rf" ?[.·×*x] ?{_TEN_TO}")
_HINTS = {
    "=": Message("a formula is expected here, not an equation"),
    ",": Message("a comma only separates the arguments of a function, or the decimals of a number"),
    "°": Message("a unit follows a number, as in `30°`"),
    "%": Message("a unit follows a number, as in `5 %`"),
    "'": Message("a prime follows the name of a variable, as in `theta'`"),
    '"': Message("a second derivative takes two apostrophes, as in `theta''`"),
    "?": Message(
        "it may be a letter lost when the file was saved; save as UTF-8, or write `theta`"
    ),
    "#": Message("a comment needs a space before its `#`"),
    "\\": Message("write names without LaTeX, as in `theta_dot`"),
}


class Scanner:
    """A position in the text of a formula. The text is tidied, so a gap is one space."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0

    @property
    def start(self) -> int:
        """Where the next sign or word begins."""
        return self.at + self.text.startswith(" ", self.at)

    @property
    def spaced(self) -> bool:
        """Whether a space comes before the next sign or word."""
        return self.start > self.at

    @property
    def ahead(self) -> str:
        """The next character, or nothing at the end."""
        return self.text[self.start : self.start + 1]

    def rest_of_bracket(self) -> str:
        """What is left of the open bracket, without the inside of those that it holds."""
        own = []
        depth = 0
        for letter in self.text[self.at :]:
            depth += (letter in "([{") - (letter in ")]}")
            if depth < 0:
                break
            if depth == 0:
                own.append(letter)
        return "".join(own)

    def sees(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Match `pattern` against what comes next, without moving."""
        return pattern.match(self.text, self.start)

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Match `pattern` against what comes next, and step over it if it fits."""
        if found := self.sees(pattern):
            self.at = found.end()
        return found

    def take(self, *signs: str) -> str:
        """Step over the first of `signs` that comes next, and return it."""
        for sign in signs:
            if self.text.startswith(sign, self.start):
                self.at = self.start + len(sign)
                return sign
        return ""

    def since(self, start: int) -> str:
        """What was read from `start` on, short enough for a message."""
        read = self.text[start : self.at].strip()
        return read if len(read) <= 40 else "..." + read[-37:]

    def unexpected(self, wanted: Message) -> InputError:
        """The error to raise when what comes next is not `wanted`."""
        where = (
            Message("after `{text}`", text=self.since(0)) if self.at else Message("at the start")
        )
        if not (sign := self.ahead):
            return InputError(Message("{wanted} is missing {where}", wanted=wanted, where=where))
        shown: Words = f"`{sign}`" if sign.isprintable() else f"U+{ord(sign):04X}"
        if not sign.isascii() and (called := unicodedata.name(sign, "")):
            shown = Message("{sign} ({unicode_name})", sign=shown, unicode_name=called.lower())
        hint = _HINTS.get(sign) or Message("expected {wanted}", wanted=wanted)
        return InputError(
            Message("unexpected {sign} {where}: {hint}", sign=shown, where=where, hint=hint)
        )

    def number(self, decimal_comma: bool = True) -> Fraction | None:
        """`1 500`, `106,3`, `1e-3`: exact, and refused where it could be read two ways."""
        if french := self.sees(_FRENCH_POWER):
            whole = french[0].partition(".")[0][:20]
            raise InputError(
                Message(
                    "`{whole}.10` with an exponent is ambiguous: write `{whole}e-3` or "
                    "`{whole}*10^-3` for a power of ten, or `{whole}.1` for the decimal",
                    whole=whole,
                )
            )
        if not (found := self.match(_NUMBERS[".," if decimal_comma else "."])):
            return None
        digits = found["digits"].replace(" ", "")
        if len(digits) > MAX_DIGITS:
            raise InputError(Message("a number may have at most {limit} digits", limit=MAX_DIGITS))
        if _THOUSANDS.fullmatch(found[0]):
            raise InputError(
                Message(
                    "`{text}` is ambiguous: write `{decimal}` or `{whole}`",
                    text=digits,
                    decimal=digits.replace(",", "."),
                    whole=digits.replace(",", ""),
                )
            )
        if _SECOND_MARK.match(self.text, self.at):
            raise InputError(
                Message("the number that starts `{number}.` has two decimal marks", number=found[0])
            )
        if _LOOSE_POINT.match(self.text, self.at):
            raise InputError(
                Message(
                    "the point after `{number}` is ambiguous: write decimals right after it, or"
                    " `*` for a product",
                    number=found[0],
                )
            )
        if flat := _FLAT_EXPONENT.match(self.text, self.at):
            raise InputError(
                Message(
                    "`{text}` is ambiguous: write `{number}*10^{exponent}` for a power of ten, "
                    "or else `{number}*10{exponent}`",
                    text=found[0] + flat[0],
                    number=found[0],
                    exponent=flat[1],
                )
            )
        return Fraction(digits.replace(",", ".")) * _power_of_ten(found["tens"] or "0")

    def amount(self) -> Fraction | None:
        """The number of a value, which may also be written `2,5 × 10⁻³` or `10^3`."""
        value: Fraction | None = Fraction(1)
        if not (found := self.match(_POWER_OF_TEN)):
            value = self.number()
            found = self.match(_TIMES_TEN)
        if value is None or not found:
            return value
        return value * _power_of_ten(on_the_line(found[1] or found[2] or found[3]))

    def sees_times_ten(self) -> bool:
        """Whether the rest of a number such as `2,5·10³` comes next. `*` is a plain product."""
        return self.ahead != "*" and bool(self.sees(_TIMES_TEN))


def _power_of_ten(exponent: str) -> Fraction:
    if len(exponent) > MAX_DIGITS or abs(int(exponent)) > MAX_EXPONENT:
        raise InputError(Message("an exponent may be at most {limit}", limit=MAX_EXPONENT))
    return Fraction(10) ** int(exponent)
