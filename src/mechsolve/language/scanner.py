"""A cursor over a formula, and the numbers that it meets."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction

from mechsolve.language.spelling import SUPERSCRIPTS, on_the_line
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
    "=": "a formula is expected here, not an equation",
    ",": "a comma only separates the arguments of a function, or the decimals of a number",
    "°": "a unit follows a number, as in `30°`",
    "%": "a unit follows a number, as in `5 %`",
    "'": "a prime follows the name of a variable, as in `theta'`",
    '"': "a second derivative takes two apostrophes, as in `theta''`",
    "?": "it may be a letter lost when the file was saved; save as UTF-8, or write `theta`",
    "#": "a comment needs a space before its `#`",
    "\\": "write names without LaTeX, as in `theta_dot`",
}


class Scanner:
    """The text is tidied, so a gap is one space."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.at = 0

    @property
    def start(self) -> int:
        """Where the next sign or word begins."""
        return self.at + self.text.startswith(" ", self.at)

    @property
    def spaced(self) -> bool:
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
        return pattern.match(self.text, self.start)

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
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

    def unexpected(self, wanted: str) -> InputError:
        where = f"after `{self.since(0)}`" if self.at else "at the start"
        if not (sign := self.ahead):
            return InputError(f"{wanted} is missing {where}")
        shown = f"`{sign}`" if sign.isprintable() else f"U+{ord(sign):04X}"
        if not sign.isascii() and (called := unicodedata.name(sign, "")):
            shown += f" ({called.lower()})"
        return InputError(f"unexpected {shown} {where}: {_HINTS.get(sign, f'expected {wanted}')}")

    def number(self, decimal_comma: bool = True) -> Fraction | None:
        """`1 500`, `106,3`, `1e-3`: exact, and refused where it could be read two ways."""
        if french := self.sees(_FRENCH_POWER):
            whole = french[0].partition(".")[0][:20]
            raise InputError(
                f"`{whole}.10` with an exponent is ambiguous: write `{whole}e-3` or "
                f"`{whole}*10^-3` for a power of ten, or `{whole}.1` for the decimal"
            )
        if not (found := self.match(_NUMBERS[".," if decimal_comma else "."])):
            return None
        digits = found["digits"].replace(" ", "")
        if len(digits) > MAX_DIGITS:
            raise InputError(f"a number may have at most {MAX_DIGITS} digits")
        if _THOUSANDS.fullmatch(found[0]):
            readings = f"`{digits.replace(',', '.')}` or `{digits.replace(',', '')}`"
            raise InputError(f"`{digits}` is ambiguous: write {readings}")
        if _SECOND_MARK.match(self.text, self.at):
            raise InputError(f"the number that starts `{found[0]}.` has two decimal marks")
        if _LOOSE_POINT.match(self.text, self.at):
            raise InputError(
                f"the point after `{found[0]}` is ambiguous: write decimals right after it, "
                "or `*` for a product"
            )
        if flat := _FLAT_EXPONENT.match(self.text, self.at):
            raise InputError(
                f"`{found[0]}{flat[0]}` is ambiguous: write `{found[0]}*10^{flat[1]}` for a "
                f"power of ten, or else `{found[0]}*10{flat[1]}`"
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
        raise InputError(f"an exponent may be at most {MAX_EXPONENT}")
    return Fraction(10) ** int(exponent)
