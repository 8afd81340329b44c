"""The state of a mechanism."""

from __future__ import annotations

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
State = dict[str, Any]
NamedValues = dict[str, Any]  # by their names in formulas, as `--at` gives them
