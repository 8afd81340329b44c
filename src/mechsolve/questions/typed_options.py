"""The options that all questions share, and the problem and request that they describe."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError, Text

if TYPE_CHECKING:
    from mechsolve.problem.problem import Problem
    from mechsolve.problem.ranges import Range
    from mechsolve.problem.request import Request


def pairs(texts: Sequence[str], flag: str, example: str) -> dict[str, Text]:
    """The values of a repeated NAME=VALUE option, by name; `example` is shown in its errors."""
    found: dict[str, Text] = {}
    for text in texts:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise InputError(
                Message(
                    "`{text}` has to be written NAME=VALUE, as in `{example}`",
                    text=text,
                    example=example,
                ),
                flag,
            )
        if name in found:
            raise InputError(Message("`{name}` is given twice", name=name), flag)
        found[Text(name, flag)] = Text(value, flag)
    return found


def _left_sides(texts: Sequence[str], flag: str) -> list[Text]:
    """The names in the values of a NAME=VALUE option; `pairs` refuses those that have none."""
    sides = (text.partition("=") for text in texts)
    return [Text(name.strip(), flag) for name, _, value in sides if name.strip() and value.strip()]


def named(typed: str, flag: str) -> Text:
    """A name typed after `flag`, in the spelling that the model uses."""
    from mechsolve.language.spelling import canonical_name

    return Text(canonical_name(typed), flag)


def named_if_given(typed: str | None, flag: str) -> Text | None:
    """As `named`, for an option that may be left out."""
    return None if typed is None else named(typed, flag)


def listed(text: str) -> list[str]:
    """The items of a list, which the commas inside brackets do not separate."""
    items, depth = [""], 0
    for letter in text:
        depth += (letter in "([") - (letter in ")]")
        if letter == "," and depth <= 0:
            items.append("")
        else:
            items[-1] += letter
    return [item.strip() for item in items]


def varied_names(vary: Sequence[str], unknowns: Sequence[str]) -> list[Text]:
    """What `--vary` and `--for` name."""
    sought = [Text(name, "--for") for each in unknowns for name in listed(each)]
    return [*_left_sides(vary, "--vary"), *sought]


@dataclass
class Options:
    """The common options as typed, and the problem and request that they describe."""

    file: str
    study: str | None
    changes: Sequence[str]
    at: Sequence[str]
    inputs: Sequence[str]
    constraints: Sequence[str]
    basis: str | None
    form: str
    varied: Sequence[Text] = ()  # what `--vary` and `--for` name
    numeric: bool = False

    @cached_property
    def problem(self) -> Problem:
        """The mechanism with these options applied, refused if its joints lock each other."""
        from mechsolve.problem.driving import driven_by

        given = [*self.varied, *_left_sides(self.at, "--at")]
        return driven_by(self.unchecked.checked(), given)

    @cached_property
    def unchecked(self) -> Problem:
        """The same without that check, since `info` may be asked about a locked mechanism."""
        from mechsolve.problem.problem import Problem

        return Problem.read(
            self.file,
            None if self.study is None else Text(self.study, "--study"),
            pairs(self.changes, "--set", "L=80mm"),
            [Text(name, "--input") for each in self.inputs for name in listed(each)],
            [Text(each, "--constraint") for each in self.constraints],
            basis=named(self.basis, "--basis") if self.basis else None,
        )

    def request(self, explain: bool = False) -> Request:
        """The problem, with the state that `--at` gives and the basis of `--basis`."""
        from mechsolve.problem.request import Request

        basis = self.problem.scope.basis(named(self.basis, "--basis")) if self.basis else None
        at = pairs(self.at, "--at", "theta=30deg")
        components = self.form == "python"
        if self.numeric and (explain or components):
            cause = Message("it finds no formula, so it has no working and no Python to give")
            raise InputError(cause, "--numeric")
        return Request(self.problem, at, basis, explain, components, self.numeric, in_parts=True)

    def ranges(self, texts: Sequence[str]) -> list[Range]:
        """Reads `--vary`; the parameters that it names become free."""
        from mechsolve.problem.ranges import ends, freed, read_range

        varied = pairs(texts, "--vary", "theta=0:90deg")
        found = [read_range(self.problem, name, *ends(text)) for name, text in varied.items()]
        self.problem = freed(self.problem, found)
        return found


def give_efforts(options: Options, efforts: Sequence[str]) -> None:
    """Add those of `--effort` to the problem of these options."""
    from mechsolve.model.build.study import with_effort

    model = options.problem.model
    for name, text in pairs(efforts, "--effort", "Cm=2 N.m").items():
        model = with_effort(model, Text(name, "--effort"), text)
    if efforts:
        options.problem = options.problem.varied(efforts=model.efforts)


def known_names(typed: Sequence[str], flag: str, check: Callable[[str], str]) -> list[str]:
    """The distinct names in a repeated or comma-separated option, each passed by `check`."""
    names = (name.strip() for each in typed for name in each.split(","))
    return list(dict.fromkeys(check(named(name, flag)) for name in names))
