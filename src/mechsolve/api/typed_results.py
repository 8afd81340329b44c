"""What the questions of a `Mechanism` give. Attributes are named after the keys of `--json`."""

from __future__ import annotations

from collections.abc import Callable
from copy import deepcopy
from typing import TYPE_CHECKING, Any, Generic, Literal, NamedTuple, TypeVar

from mechsolve.api.literal_formula import Formula
from mechsolve.language.plain_text import plain
from mechsolve.language.spelling import canonical_name
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import suggestion
from mechsolve.output.answer_formats import as_dict, as_latex, as_text, unit_of
from mechsolve.output.notebook_markdown import as_markdown
from mechsolve.results.answer import Answer, Result

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Array = NDArray[np.float64]

T = TypeVar("T")


def _array(value: Any) -> Array | None:
    """NaN stands for a component that has no value."""
    import numpy as np

    return None if value is None else np.array(value, dtype=float)


class _Shown:
    """Prints as the command line does, and renders in a notebook."""

    def __init__(self, answer: Answer) -> None:
        self._answer = answer

    @property
    def latex(self) -> str:
        """What `--format latex` prints."""
        return as_latex(self._answer)

    def __repr__(self) -> str:
        return as_text(self._answer, unicode=True, width=99)

    def _repr_markdown_(self) -> str:
        return as_markdown(self._answer)


class Finding(_Shown):
    """One quantity among the results, such as an actuator's effort."""

    def __init__(self, result: Result) -> None:
        super().__init__(Answer([result]))
        self._result = result

    @property
    def name(self) -> str:
        return plain(self._result.name)

    @property
    def formula(self) -> Formula | None:
        """None if it has none of readable size."""
        return None if self._result.formula is None else Formula(self._result)

    @property
    def value(self) -> float | Array | None:
        """In SI: a float or three components. None if it has no number."""
        value = self._result.value
        if isinstance(value, list):
            return _array(value)
        return None if value is None else float(value)

    @property
    def unit(self) -> str:
        return unit_of(self._result)


class Findings(_Shown):
    """All that one question finds."""

    # Without this, Python would iterate by asking `__getitem__` for 0, 1, 2...
    __iter__ = None

    @property
    def results(self) -> list[Finding]:
        """Every quantity, in order. One that has several branches comes once for each."""
        return list(map(Finding, self._answer.results))

    def _named(self, name: str) -> list[Finding]:
        wanted = _spelling(str(name))
        return [each for each in self.results if _spelling(each.name) == wanted]

    def __contains__(self, name: str) -> bool:
        return bool(self._named(name))

    def __getitem__(self, name: str) -> Finding:
        """The quantity of that name, such as `"Cm"` or `"F(0->1)"`."""
        found = self._named(name)
        if len(found) == 1:
            return found[0]
        hint = suggestion(str(name), [each.name for each in self.results])
        cause = (
            Message("`{name}` has several results: they are all in `.results`", name=name)
            if found
            else Message("no result `{name}`{hint}", name=name, hint=hint)
        )
        raise KeyError(str(cause))

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints."""
        return as_dict(self._answer)


def _spelling(name: str) -> str:
    return canonical_name("".join(name.split()).replace("→", "->"))


class _Key(Generic[T]):
    """A read-only attribute that is the JSON key of its name, or `absent` if there is none."""

    def __init__(self, convert: Callable[[Any], T] = deepcopy, absent: Any = None) -> None:
        self._convert, self._absent = convert, absent

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, findings: Findings, owner: type) -> T:
        if findings is None:  # asked of the class, as `help` does
            return self
        return self._convert(findings._answer.data.get(self._name, self._absent))


class Structure(Findings):
    """What `info` gives. `equivalent` names the joint between the two solids asked for."""

    loops = _Key[int]()
    mobility = _Key[int]()
    useful_mobility = _Key[int]()
    internal_mobility = _Key[int]()
    hyperstatism = _Key[int]()
    equivalent = _Key[str | None]()


class Efforts(Findings):
    """What `statics` and `dynamics` give. `holds` is None unless friction alone has to hold."""

    indeterminate = _Key[list[str]](absent=[])
    holds = _Key[bool | None]()


class MassProperties(Findings):
    """What `inertia` gives. Each number is None if a parameter that it needs is empty."""

    mass = _Key[float | None]()
    centre: _Key[Array | None] = _Key(_array)
    matrix: _Key[Array | None] = _Key(_array)


class Equations(Findings):
    """What `equations` gives. The small motions also have `frequencies`, in rad/s."""

    equations = _Key[list[str]](absent=[])
    frequencies = _Key[list[float] | None]()
    stable = _Key[bool | None]()


class Verdict(Findings):
    """What `verify` gives. It is true if the equation holds."""

    holds = _Key[bool](bool)
    method = _Key[Literal["proved", "tested"]]()
    hints = _Key[list[str]](absent=[])

    def __bool__(self) -> bool:
        return self.holds


class ExtremeValue(NamedTuple):
    """A minimum or a maximum, infinite if it is unbounded, and where it is reached."""

    value: float
    at: float
    kind: Literal["min", "max"]


def _extreme(entry: dict[str, Any]) -> ExtremeValue:
    return ExtremeValue(float(entry["value"]), float(entry["at"]), entry["kind"])


class Extrema(Findings):
    """What `extrema` gives."""

    min = _Key(_extreme)
    max = _Key(_extreme)
    local = _Key(lambda entries: list(map(_extreme, entries)))


class Solutions(Findings):
    """What `solve` gives: floats for one unknown, dictionaries for several."""

    solutions = _Key[list[float] | list[dict[str, float]]](absent=[])
    intervals = _Key[list[list[float]] | None]()


class InverseModel(Findings):
    """What `inverse` gives. With a target, `solutions` has the variables of each pose."""

    solutions = _Key[list[dict[str, float]] | None]()
