"""Compile an expression graph to straight-line code, which runs on floats or on arrays.

The code holds generated names and numbers only: nothing that a user typed.
"""

from __future__ import annotations

import math
import operator
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from mechsolve.algebra.calculus import ON_FLOATS
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.numeric.codegen.expression_graph import Node, topological_order
from mechsolve.numeric.state import Array, Field, Slot, State, Values


def _cos_sin(angle: Values) -> tuple[Values, Values]:
    """By the half angle's tangent on long arrays: NumPy vectorises that, but not cos or sin."""
    if np.size(angle) < 1024:
        return np.cos(angle), np.sin(angle)
    half = np.tan(angle * 0.5)
    twice = 2 / (1 + half * half)
    return twice - 1, half * twice


ON_ARRAYS: dict[str, Any] = {
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sqrt", "exp", "log", "sign")},
    **{name: getattr(np, f"arc{name[1:]}") for name in ("asin", "acos", "atan", "atan2")},
    **{name: getattr(np, name) for name in ("sinh", "cosh", "tanh", "floor")},
    "abs": np.abs,
    "pow": np.power,
    "min": np.minimum,
    "max": np.maximum,
    "step": lambda x: np.heaviside(x, 1.0),
}
_SPECIAL = {"nan": math.nan, "inf": math.inf, "__builtins__": {}}


class MissingValueError(InputError):
    """A number is asked for while parameters are empty."""

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(
            Message(
                "no value for {names}: give one in the file, or with `--set {name}=…`",
                names=", ".join(names),
                name=names[0],
            )
        )


def _source(outputs: Sequence[Node], leaves: list[Node], nodes: list[Node]) -> str:
    """The text of `run(*leaves)`, one assignment for each of `nodes`, which are in order."""
    uses = Counter(arg for node in nodes for arg in node.args)
    uses.update(outputs)
    names = {leaf: f"a{index}" for index, leaf in enumerate(leaves)}
    lines = [f"def run({', '.join(names.values())}):"]
    spare: list[str] = []
    waves = {(node.op, node.args[0]): node for node in nodes if node.op in ("cos", "sin")}
    for node in nodes:
        if node.value is not None:
            names[node] = f"({node.value!r})"
        elif node in names:
            continue
        elif node.op in ("cos", "sin") and all((op, *node.args) in waves for op in ("cos", "sin")):
            pair = [waves[op, node.args[0]] for op in ("cos", "sin")]
            names |= {each: f"{each.op[0]}{len(lines)}" for each in pair}
            lines.append(f" {names[pair[0]]},{names[pair[1]]}=pair({names[node.args[0]]})")
        else:
            args = [names[arg] for arg in node.args]
            for arg in node.args:
                uses[arg] -= 1
                # Reusing a name frees its array while it is still in the cache.
                if not uses[arg] and arg.args:
                    spare.append(names[arg])
            if node.op in "+-*/":
                text = node.op.join(args)
            else:
                text = f"-{args[0]}" if node.op == "neg" else f"{node.op}({','.join(args)})"
            names[node] = spare.pop() if spare else f"v{len(lines)}"
            lines.append(f" {names[node]}={text}")
    lines.append(f" return [{','.join(names[output] for output in outputs)}]")
    return "\n".join(lines)


class Program:
    """The compiled code of some nodes. `needs` names what it reads, as formulas do."""

    def __init__(self, outputs: Sequence[Node]) -> None:
        nodes = topological_order(outputs)
        leaves = [node for node in nodes if node.op == "leaf"]
        self.needs = [leaf.name for leaf in leaves if leaf.name]
        self._slots = [leaf.slot for leaf in leaves if leaf.slot]
        self.efforts = {slot.key for slot in self._slots if slot.field is Field.EFFORTS}
        self.reads_efforts = bool(self.efforts)
        self.operations = {node.op for node in nodes}
        self.size = len(outputs)
        code = compile(_source(outputs, leaves, nodes), "<mechsolve>", "exec")
        runs: list[Callable[..., list[Any]]] = []
        for functions, pair in (
            (ON_FLOATS, lambda x: (math.cos(x), math.sin(x))),
            (ON_ARRAYS, _cos_sin),
        ):
            scope: dict[str, Any] = {**functions, **_SPECIAL, "pair": pair}
            exec(code, scope)
            runs.append(scope["run"])
        self._on_floats, self._on_arrays = runs

    def __call__(self, state: State) -> list[Any]:
        """Each output is a float if it depends on no array. Outside a domain, it is NaN."""
        tables = state.tables()
        try:
            args = [tables[field][key] for field, key in self._slots]
        except KeyError:
            raise MissingValueError(sorted(set(self.needs) - state.keys())) from None
        if np.ndarray not in map(type, args):
            try:
                return self._on_floats(*args)
            except (ArithmeticError, ValueError):
                pass
        with np.errstate(all="ignore"):
            return self._on_arrays(*(np.float64(a) if type(a) is float else a for a in args))

    def positional(self, slots: Sequence[Slot]) -> Callable[[list[float]], list[float]]:
        """The same code on one list of floats laid out as `slots`, for a solver's inner loop.

        Outside a domain it raises `ArithmeticError` or `ValueError`.
        """
        places = {slot: index for index, slot in enumerate(slots)}
        run, indices = self._on_floats, [places[slot] for slot in self._slots]
        if len(indices) < 2:
            return lambda values: run(*(values[index] for index in indices))
        arguments = operator.itemgetter(*indices)
        return lambda values: run(*arguments(values))

    def can_run(self, state: State) -> bool:
        """Whether the state holds all that it needs."""
        return all(name in state for name in self.needs)

    def table(self, state: State, rows: int | None) -> Array:
        """Of shape (outputs, rows), or (outputs,) for a single state."""
        values = self(state)
        if rows is None:
            return np.array(values, dtype=float)
        table = np.empty((len(values), rows))
        for line, value in zip(table, values, strict=True):
            line[:] = value
        return table
