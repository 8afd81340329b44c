"""An expression graph as straight-line code, which runs on floats or on arrays.

The code is a list of operations on registers, and is interpreted. Only what keeps running on floats
is compiled to Python, with generated names and numbers only: nothing that a user typed.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from mechsolve.algebra.calculus import ON_FLOATS
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.numeric.codegen.expression_graph import Node, topological_order
from mechsolve.numeric.state import Array, Field, Slot, State, Values

_INTERPRETED_RUNS = 50  # on floats: they take about as long as compiling does


def _cos_sin(angle: Values, cos: Values = None, sin: Values = None) -> tuple[Values, Values]:
    """By the half angle's tangent on long arrays: NumPy vectorises that, but not cos or sin."""
    if np.size(angle) < 300:
        return np.cos(angle, cos), np.sin(angle, sin)
    sin = np.multiply(angle, 0.5, sin)
    cos = np.square(np.tan(sin, sin), cos)
    cos += 1.0
    sin *= np.divide(2.0, cos, cos)
    cos -= 1.0
    return cos, sin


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
_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_ARITHMETIC = {**_OPERATORS, "neg": operator.neg}
_FLOAT_OPERATIONS = {**ON_FLOATS, **_ARITHMETIC, "pair": lambda x: (math.cos(x), math.sin(x))}
_ARRAY_OPERATIONS = {**ON_ARRAYS, **_ARITHMETIC, "pair": _cos_sin}
_UFUNCS: dict[str, Any] = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}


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


class _Code(NamedTuple):
    """Operations on registers, the first of which hold the leaves.

    A step is an operation, the register of its result, and those of its one or two arguments.
    `pair` writes a cosine, and the sine in the next register.
    """

    leaves: int
    numbers: list[float | None]  # what the other registers start with
    steps: list[tuple[str, int, int, int | None]]
    outputs: list[int]

    def interpreted(self, operations: Mapping[str, Any], args: list[Any]) -> list[Any]:
        r = args + self.numbers
        for op, out, a, b in self.steps:
            if b is not None:
                r[out] = operations[op](r[a], r[b])
            elif op == "pair":
                r[out], r[out + 1] = operations[op](r[a])
            else:
                r[out] = operations[op](r[a])
        return [r[index] for index in self.outputs]

    def in_buffers(self, args: list[Any], buffers: list[Array]) -> list[Any]:
        """On arrays, where most results go to the buffer of their register."""
        r, array = args + self.numbers, np.ndarray
        for op, out, a, b in self.steps:
            x = r[a]
            if op == "pair":
                r[out], r[out + 1] = _cos_sin(x, *buffers[out : out + 2] * (type(x) is array))
            elif b is None:
                r[out] = _ARRAY_OPERATIONS[op](x)
            elif (type(x) is array or type(r[b]) is array) and op in _UFUNCS:
                r[out] = _UFUNCS[op](x, r[b], buffers[out])
            else:
                r[out] = _ARRAY_OPERATIONS[op](x, r[b])
        return [r[index] for index in self.outputs]

    def compiled(self) -> Callable[..., list[float]]:
        """A function of the leaves, on floats."""
        r = [f"r{index}" for index in range(self.leaves)]
        lines = [f"def run({','.join(r)}):"]
        r += [f"r{i}" if x is None else f"({x!r})" for i, x in enumerate(self.numbers, len(r))]
        for op, out, a, b in self.steps:
            if op == "pair":
                lines.append(f" {r[out]}=cos({r[a]});{r[out + 1]}=sin({r[a]})")
            elif b is None:
                lines.append(f" {r[out]}=-{r[a]}" if op == "neg" else f" {r[out]}={op}({r[a]})")
            elif op in _OPERATORS:
                lines.append(f" {r[out]}={r[a]}{op}{r[b]}")
            else:
                lines.append(f" {r[out]}={op}({r[a]},{r[b]})")
        lines.append(f" return [{','.join(r[index] for index in self.outputs)}]")
        scope: dict[str, Any] = {**ON_FLOATS, "nan": math.nan, "inf": math.inf, "__builtins__": {}}
        exec(compile("\n".join(lines), "<mechsolve>", "exec"), scope)
        run: Callable[..., list[float]] = scope["run"]
        return run


def _code(outputs: Sequence[Node], leaves: list[Node], nodes: list[Node]) -> _Code:
    """One step for each of `nodes`, which are in order."""
    last_user = {arg: node for node in nodes for arg in node.args}
    for node in outputs:
        last_user.pop(node, None)
    waves = {(node.op, node.args[0]): node for node in nodes if node.op in ("cos", "sin")}
    places = {leaf: index for index, leaf in enumerate(leaves)}
    code, spare = _Code(len(leaves), [], [], []), list[int]()

    def new_register(number: float | None = None) -> int:
        code.numbers.append(number)
        return code.leaves + len(code.numbers) - 1

    for node in nodes:
        if node in places:
            continue
        op, args = node.op, node.args
        if not args:
            places[node] = new_register(node.value)
        elif op in ("cos", "sin") and ("cos", args[0]) in waves and ("sin", args[0]) in waves:
            places[waves["cos", args[0]]] = out = new_register()
            places[waves["sin", args[0]]] = new_register()
            code.steps.append(("pair", out, places[args[0]], None))
        else:
            # Reusing a register frees its array while it is still in the cache.
            for arg in args if args[0] is not args[-1] else args[:1]:
                if arg.args and last_user.get(arg) is node:
                    spare.append(places[arg])
            places[node] = out = spare.pop() if spare else new_register()
            code.steps.append((op, out, places[args[0]], places[args[1]] if args[1:] else None))
    code.outputs.extend(places[node] for node in outputs)
    return code


class Program:
    """The code of some nodes. `needs` names what it reads, as formulas do."""

    def __init__(self, outputs: Sequence[Node]) -> None:
        nodes = topological_order(outputs)
        leaves = [node for node in nodes if node.op == "leaf"]
        self.needs = [leaf.name for leaf in leaves if leaf.name]
        self._slots = [leaf.slot for leaf in leaves if leaf.slot]
        self.efforts = {slot.key for slot in self._slots if slot.field is Field.EFFORTS}
        self.reads_efforts = bool(self.efforts)
        self.operations = {node.op for node in nodes}
        self.size, self.length = len(outputs), len(nodes)
        self._nodes = list(outputs), leaves, nodes
        self._runs = 0

    @cached_property
    def _code(self) -> _Code:
        return _code(*self._nodes)

    @cached_property
    def _compiled(self) -> Callable[..., list[float]]:
        return self._code.compiled()

    @property
    def registers(self) -> int:
        """How many values a run holds at once."""
        return self._code.leaves + len(self._code.numbers)

    def workspace(self, rows: int) -> Array:
        """Room for a run on so many rows. Arrays made anew for each run cost page faults."""
        # Lines that start on a cache line, and not a power of two apart, are read fastest.
        shape = self.registers, rows // 8 * 8 + 40
        memory = np.empty(shape[0] * shape[1] + 8)
        first = -memory.ctypes.data % 64 // 8
        return memory[first : first - 8].reshape(shape)[:, :rows]

    def __call__(self, state: State, workspace: Array | None = None) -> list[Any]:
        """Each output is a float if it depends on no array. Outside a domain, it is NaN.

        Outputs may lie in the `workspace`, until its next use.
        """
        tables = state.tables()
        try:
            args = [tables[field][key] for field, key in self._slots]
        except KeyError:
            raise MissingValueError(sorted(set(self.needs) - state.keys())) from None
        if np.ndarray not in map(type, args):
            self._runs += 1
            try:
                if self._runs > _INTERPRETED_RUNS:
                    return self._compiled(*args)
                return self._code.interpreted(_FLOAT_OPERATIONS, args)
            except (ArithmeticError, ValueError):
                pass
        args = [np.float64(each) if type(each) is float else each for each in args]
        with np.errstate(all="ignore"):
            if workspace is not None:
                return self._code.in_buffers(args, list(workspace))
            return self._code.interpreted(_ARRAY_OPERATIONS, args)

    def positional(self, slots: Sequence[Slot]) -> Callable[[list[float]], list[float]]:
        """The same code on one list of floats laid out as `slots`, for a solver's inner loop.

        Outside a domain it raises `ArithmeticError` or `ValueError`.
        """
        places = {slot: index for index, slot in enumerate(slots)}
        run, indices = self._compiled, [places[slot] for slot in self._slots]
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
