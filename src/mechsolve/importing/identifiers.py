"""Names that formulas can hold, as close as may be to those of the robot."""

from __future__ import annotations

import re
import unicodedata

from mechsolve.language.spelling import canonical_name, is_name, split_rate
from mechsolve.language.units import UNITS
from mechsolve.language.vocabulary import CALLABLE
from mechsolve.model.formulas.declared_names import BUILT_IN

_LONGEST_STEM = 50
_KEYWORDS = ("g", "origin", "null", "true", "false", "yes", "no", "on", "off")
# Unit vectors, the points and masses that are written, and the components of a torsor.
_SPOKEN_FOR = re.compile(r"[xyzijk](_?\d+[a-c]?)?|[OGAm]_.*|[XYZLMN](\d\d+|_.*)")


def _stem(name: str) -> str:
    """The letters and digits of a name, with no accent and with `_` for all the rest."""
    letters = unicodedata.normalize("NFKD", name[: 4 * _LONGEST_STEM])
    bare = "".join(each for each in letters if unicodedata.category(each)[0] != "M")
    kept = "".join(each if each.isalnum() and is_name(f"a{each}") else " " for each in bare)
    return canonical_name("_".join(kept.split()))[:_LONGEST_STEM].strip("_")


def _is_free(name: str) -> bool:
    """Whether a variable of that name would hide nothing that the language knows."""
    return (
        is_name(name)
        and not (name in BUILT_IN or name in UNITS or name in CALLABLE)
        and name.lower() not in _KEYWORDS
        and not _SPOKEN_FOR.fullmatch(name)
    )


class Identifiers:
    """Gives out names, never the same twice."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def prefixed(self, prefix: str, name: str) -> str:
        """Such as `O_base_link`, for the prefix `O` and the link `base-link`."""
        return self._unique(f"{prefix}_{_stem(name)}".rstrip("_") if _stem(name) else prefix + "_0")

    def variables(self, joints: list[str]) -> dict[str, str]:
        """A joint's own name where it can serve, and otherwise `q_` before it."""
        # Those that need no change choose first.
        ordered = sorted(joints, key=lambda name: _stem(name) != name or not _is_free(name))
        return {name: self.variable(name) for name in ordered}

    def variable(self, name: str) -> str:
        return self._unique(_stem(name)) if _is_free(_stem(name)) else self.prefixed("q", name)

    def _unique(self, wanted: str) -> str:
        name, count = wanted, 1
        while name in self._taken or split_rate(name)[1]:
            count += 1
            name = f"{wanted}_{count}"
        self._taken.add(name)
        return name
