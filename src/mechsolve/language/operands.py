"""What the operators of a formula act on: numbers, names, brackets and calls."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Container

from mechsolve.language.grammar import POWER_SIGN, Grammar
from mechsolve.language.plain_text import plain
from mechsolve.language.spelling import NAME, SUBSCRIPTS, canonical_name, is_name
from mechsolve.language.tree import Call, Derivative, Name, Negative, Number, Power, Tree
from mechsolve.language.vocabulary import (
    CALLABLE,
    FUNCTIONS,
    YIELDING,
    function_named,
    is_scalar,
    looks_like_a_vector,
    read_quantity,
)
from mechsolve.messages.catalogue import Message, Plural
from mechsolve.messages.errors import InputError, suggestion
from mechsolve.messages.notes import note

_CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|", "‖": "‖"}
_WITHOUT_BRACKETS = ("sin", "cos", "tan")
_NAME = re.compile(NAME)
_FUNCTION_BEFORE_GREEK = re.compile(r"(?:sin|cos|tan)(?=[α-ωΑ-Ω])")
_OF_TIME = re.compile(r"\( ?t ?\)")
_AT_A_VALUE = re.compile(r"\( ?-?[0-9][0-9.,]{0,20} ?(?:s|ms|deg|°)? ?\)")
_TWO_SOLIDS = re.compile(r"\( ?([0-9]{1,3}) ?/ ?([0-9]{1,3}) ?\)")
_PRODUCT_SIGN = re.compile(r"[*.·×]")
_BY_TIME = re.compile(r" ?/ ?dt\b")
_OVER_FUNCTION = re.compile(r"/ ?(?:sin|cos|tan)(?=[ (α-ωΑ-Ω])")
_TIMES_TIME = re.compile(r"[*.·×] ?t\b")
_FIRST_SUBSCRIPT = re.compile(rf"(?=[{SUBSCRIPTS}])")
_DIGITS_AROUND_COMMA = re.compile(r"(?<![\w.])[0-9]+,[0-9]+")


class FormulaReader(Grammar):
    """The parser of one formula. `declared` holds the names that the file defines."""

    def __init__(self, text: str, declared: Container[str]) -> None:
        super().__init__(text, declared)
        self.decimal_comma = True

    def operand(self) -> Tree:
        scanner = self.scanner
        if (value := scanner.number(self.decimal_comma)) is not None:
            return Number(value)
        if scanner.ahead in _CLOSING:
            return self._bracket()
        if scanner.take("√"):
            return self._root()
        if typed := scanner.match(_FUNCTION_BEFORE_GREEK) or scanner.match(_NAME):
            return self._word(typed[0])
        raise scanner.unexpected(Message("a number or a name"))

    def _bracket(self) -> Tree:
        """Read a bracket; `|x|` is an absolute value, and `||u||` or `‖u‖` a norm."""
        opening = self.scanner.take(*_CLOSING)
        (inside,) = self._inside(opening, separator="")
        match opening, inside:
            case ("|", Call("abs", (vector,))) | ("‖", vector):
                return Call("norm", (vector,))
            case "|", _:
                return Call("abs", (inside,))
        return inside

    def _inside(self, opening: str, separator: str) -> tuple[Tree, ...]:
        """Read the formulas that an open bracket holds, and its closing sign."""
        outside = self.closing, self.decimal_comma
        self.closing, self.decimal_comma = _CLOSING[opening], separator != ","
        with self.deeper():
            parts = [self.sum()]
            while separator and self.scanner.take(separator):
                parts.append(self.sum())
        if not self.scanner.take(self.closing):
            raise self.scanner.unexpected(Message("a closing `{bracket}`", bracket=self.closing))
        self.closing, self.decimal_comma = outside
        return tuple(parts)

    def _root(self) -> Tree:
        scanner = self.scanner
        if scanner.ahead in ("(", "["):
            return Call("sqrt", (self._bracket(),))
        # A pasted root has lost its bar: only a lone number is sure to be all that it covered.
        value = scanner.number(self.decimal_comma)
        glued = not scanner.spaced and self.factor_follows()
        if value is None or glued or scanner.sees(POWER_SIGN):
            raise InputError(Message("put what is under the root in brackets: `√(...)`"))
        return Call("sqrt", (Number(value),))

    def _word(self, typed: str) -> Tree:
        """Read what starts with this word: a call, a quantity or a plain name."""
        scanner = self.scanner
        name = self._canonical(typed)
        if rate := name == "d" and self._rate():
            return rate
        if function := function_named(name, self.declared):
            if scanner.ahead == "(" or not (name in self.declared or function in YIELDING):
                return self._call(function)
        elif scanner.match(_OF_TIME):
            self._check_multiplier(name)
        elif quantity := read_quantity(name, scanner, self.declared):
            return quantity
        elif scanner.ahead == "(" and not scanner.spaced:
            self._check_multiplier(name)
            self._refuse_a_value_at(typed)
        if name == "dt" and name not in self.declared:
            raise InputError(Message("a time derivative is written `theta_dot` or `theta'`"))
        return Name(name)

    def _rate(self) -> Tree | None:
        """Read the rest of `d(OB.x0)/dt`, if that is what follows the `d`."""
        scanner = self.scanner
        if scanner.ahead != "(" or "dt" in self.declared:
            return None
        depth = 0
        for end in range(scanner.start, len(scanner.text)):
            depth += (scanner.text[end] == "(") - (scanner.text[end] == ")")
            if not depth:
                break
        if not _BY_TIME.match(scanner.text, end + 1):
            return None
        operand = self._bracket()
        scanner.match(_BY_TIME)
        return Derivative(operand)

    def _canonical(self, typed: str) -> str:
        """The plain spelling of a name as it was typed."""
        if not is_name(typed):
            odd = next((each for each in typed if not f"a{each}".isidentifier()), typed[0])
            raise InputError(
                Message(
                    "unexpected `{sign}` ({unicode_name})",
                    sign=odd,
                    unicode_name=unicodedata.name(odd, "unknown").lower(),
                )
            )
        name = canonical_name(typed)
        # `L₁` is how both `L1` and `L_1` are printed.
        other = canonical_name(_FIRST_SUBSCRIPT.sub("_", typed, count=1))
        if is_scalar(other, self.declared) and not is_scalar(name, self.declared):
            return other
        return name

    def _check_multiplier(self, name: str) -> None:
        """A name before a bracket multiplies it, so it has to be a known one."""
        if not (is_scalar(name, self.declared) or looks_like_a_vector(name, self.declared)):
            raise InputError(
                Message(
                    "unknown function or name `{name}`{hint}",
                    name=name[:40],
                    hint=suggestion(name, CALLABLE),
                )
            )

    def _refuse_a_value_at(self, typed: str) -> None:
        """`theta(0)` would silently be zero, and `omega(2/1)` twice omega."""
        if solids := self.scanner.sees(_TWO_SOLIDS):
            a, b = solids.groups()
            raise InputError(
                Message(
                    "`{text}` is ambiguous: write `Omega({a}/{b})` for an angular velocity, "
                    "`F({a}->{b})` for a force, `{product}` for a product",
                    text=typed + solids[0],
                    a=a,
                    b=b,
                    product=typed + "*" + solids[0],
                )
            )
        if found := self.scanner.sees(_AT_A_VALUE):
            raise InputError(
                Message(
                    "`{text}` is ambiguous: `{name}` is not a function; for a product write "
                    "`{product}`",
                    text=typed + found[0],
                    name=typed,
                    product=typed + "*" + found[0],
                )
            )

    def _call(self, function: str) -> Tree:
        scanner = self.scanner
        start = scanner.at
        trigonometric = function in _WITHOUT_BRACKETS
        exponent = self._function_exponent(function) if trigonometric else None
        if opening := scanner.take("(", "["):
            call = Call(function, self._arguments(function, opening))
        elif trigonometric:
            call = Call(function, (self._bare_argument(function, start),))
        else:
            raise InputError(
                Message("`{function}` is a function: write `{function}(...)`", function=function)
            )
        if trigonometric:
            _note_degrees(call)
        return Power(call, exponent) if exponent else call

    def _function_exponent(self, function: str) -> Tree | None:
        """Read the exponent of `sin²(x)`. `sin^-1` is refused, as it has two meanings."""
        exponent = self.exponent()
        if exponent is None or isinstance(exponent, Number):
            return exponent
        raise InputError(
            Message(
                "write `{function}(x)^n` for a power, `a{function}(x)` for the inverse",
                function=function,
            )
        )

    def _arguments(self, function: str, opening: str) -> tuple[Tree, ...]:
        allowed = FUNCTIONS[function]
        own = self.scanner.rest_of_bracket()
        separator = ";" if ";" in own or allowed[-1] == 1 else ","
        decimal = _DIGITS_AROUND_COMMA.search(own) if separator == "," else None
        if decimal and len(allowed) > 1 and (own.count(",") > 1 or re.search(",0[0-9]", own)):
            raise InputError(
                Message(
                    "`{text}` in `{function}` is ambiguous: write decimals with a point, or put"
                    " a space after each comma that separates",
                    text=decimal[0],
                    function=function,
                )
            )
        arguments = self._inside(opening, separator)
        if len(arguments) not in allowed:
            raise _wrong_count(function, len(arguments), has_decimal_comma=bool(decimal))
        return arguments

    def _bare_argument(self, function: str, start: int) -> Tree:
        """`cos θ` or `cos 30°`, where what follows cannot be more of the argument."""
        scanner = self.scanner
        argument: Tree
        if (value := scanner.number(self.decimal_comma)) is not None:
            argument = Number(value, self.unit())
        elif (typed := scanner.match(_NAME)) and not function_named(typed[0], self.declared):
            argument = Name(self._canonical(typed[0]))
            scanner.match(_OF_TIME)
        else:
            raise InputError(
                Message("`{function}` is a function: write `{function}(...)`", function=function)
            )
        # `sin θ/2` may be a half angle, but `tan α / cos β` is a quotient of two functions.
        divided = scanner.ahead == "/" and not scanner.sees(_OVER_FUNCTION)
        more = divided or scanner.sees(POWER_SIGN) or scanner.sees(_TIMES_TIME)
        # In `sin 2*theta` and `sin pi*x`, a constant is hardly the whole angle.
        constant = argument == Name("pi") or (isinstance(argument, Number) and not argument.unit)
        scaled = constant and scanner.sees(_PRODUCT_SIGN)
        if more or scaled or (self.factor_follows() and not self._ends_an_argument()):
            raise InputError(
                Message(
                    "`{text}` and what follows it are ambiguous: put the argument in brackets, "
                    "`{function}(...)`",
                    text=function + " " + scanner.since(start),
                    function=function,
                )
            )
        return argument

    def _ends_an_argument(self) -> bool:
        """Whether a function or a vector comes next, as after `cos θ` in `cos θ x1`."""
        if not (typed := self.scanner.sees(_FUNCTION_BEFORE_GREEK) or self.scanner.sees(_NAME)):
            return False
        name = self._canonical(typed[0])
        is_function = name not in self.declared and name in (*_WITHOUT_BRACKETS, "vec")
        return is_function or looks_like_a_vector(name, self.declared)


def _wrong_count(function: str, given: int, has_decimal_comma: bool) -> InputError:
    """The error for a call with too many arguments, or too few."""
    allowed = FUNCTIONS[function]
    hint = Message("; write decimals with a point here") if has_decimal_comma else ""
    if len(allowed) > 1:
        return InputError(
            Message(
                "`{function}` takes at most {limit} arguments, not {given}{hint}",
                limit=allowed[-1],
                function=function,
                given=given,
                hint=hint,
            )
        )
    return InputError(
        Plural(
            "`{function}` takes {count} argument, not {given}{hint}",
            "`{function}` takes {count} arguments, not {given}{hint}",
            allowed[0],
            function=function,
            given=given,
            hint=hint,
        )
    )


def _note_degrees(call: Call) -> None:
    """A whole number of radians beyond one turn was surely meant as degrees."""
    (angle,) = call.arguments
    match angle:
        case Number(value, None) | Negative(Number(value, None)):
            if value.denominator == 1 and 7 <= value <= 360:
                meant = f"{call.function}({plain(angle)} deg)"
                note(
                    Message(
                        "`{call}` is in radians; for degrees, write `{meant}`",
                        call=plain(call),
                        meant=meant,
                    )
                )
