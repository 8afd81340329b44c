"""The state of a mechanism: the numbers that a compiled formula is evaluated on."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mechsolve.algebra.calculus import dotted, undotted

Array = NDArray[Any]
Values = Any  # a float, or an array with one value a row; in SI
NamedValues = dict[str, Values]  # by their names in formulas, as `--at` gives them


class Field(IntEnum):
    """A part of a `State`, in the order of `State.tables`."""

    POSITIONS = 0
    RATES = 1
    ACCELERATIONS = 2
    HIGHER_RATES = 3
    PARAMETERS = 4
    TIME = 5
    EFFORTS = 6
    EFFORT_SCALE = 7
    VARIATIONS = 8
    MODES = 9


class Slot(NamedTuple):
    """Where a state holds one number. Compiled code reads its arguments from slots."""

    field: Field
    key: str = ""

    @staticmethod
    def of_coordinate(name: str, order: int) -> Slot:
        """That of a coordinate's time derivative of this order, 0 being the coordinate itself."""
        if order < Field.HIGHER_RATES:
            return Slot(Field(order), name)
        return Slot(Field.HIGHER_RATES, dotted(name, order))


@dataclass(eq=False, slots=True)
class State(Mapping[str, Values]):
    """One state, or many at once where its values are arrays. What is not known yet is absent.

    The solver fills it in the order of its fields: positions, then rates, then efforts. For the
    commands it also reads as a mapping from the names of the formula language, such as `L`, `t` or
    `theta_dot`, and `state | {"theta": 1.0}` is a copy with some of them changed.
    """

    parameters: dict[str, Values] = field(default_factory=dict)
    time: Values | None = None
    positions: dict[str, Values] = field(default_factory=dict)  # like the next two, by coordinate
    rates: dict[str, Values] = field(default_factory=dict)
    accelerations: dict[str, Values] = field(default_factory=dict)
    higher_rates: dict[str, Values] = field(default_factory=dict)  # by name: `theta_dddot`
    efforts: dict[str, Values] = field(default_factory=dict)  # by effort component
    effort_scale: Values = 0.0  # the largest force, which sets the rounding error of the others
    variations: dict[str, Values] = field(default_factory=dict)  # d/ds of anything along a path
    modes: dict[str, Values] = field(default_factory=dict)  # which piece or turn a formula is on

    @classmethod
    def at(cls, parameters: Mapping[str, Values], pose: Mapping[str, Values]) -> State:
        """From the parameters and a pose, which gives coordinates and perhaps the time `t`."""
        positions = dict(pose)
        return cls(dict(parameters), positions.pop("t", None), positions)

    def tables(self) -> tuple[dict[str, Values], ...]:
        """Its fields by `Field`, so that a slot's number is `tables[slot.field][slot.key]`."""
        return (
            self.positions,
            self.rates,
            self.accelerations,
            self.higher_rates,
            self.parameters,
            {} if self.time is None else {"": self.time},
            self.efforts,
            {"": self.effort_scale},
            self.variations,
            self.modes,
        )

    def set_derivatives(self, order: int, values: Mapping[str, Values]) -> None:
        """Store the time derivatives of this order of some coordinates."""
        if order >= Field.HIGHER_RATES:
            values = {dotted(name, order): value for name, value in values.items()}
        self.tables()[min(order, Field.HIGHER_RATES)].update(values)

    def copy(self) -> State:
        """A state that can be written to without changing this one. Arrays are shared."""
        return self._rebuilt(dict)

    def map(self, change: Callable[[Values], Values]) -> State:
        """With `change` applied to each of its values."""
        state = self._rebuilt(lambda table: {key: change(each) for key, each in table.items()})
        state.time = None if self.time is None else change(self.time)
        state.effort_scale = change(self.effort_scale)
        return state

    def _rebuilt(self, table: Callable[[dict[str, Values]], dict[str, Values]]) -> State:
        return State(
            table(self.parameters),
            self.time,
            table(self.positions),
            table(self.rates),
            table(self.accelerations),
            table(self.higher_rates),
            table(self.efforts),
            self.effort_scale,
            table(self.variations),
            table(self.modes),
        )

    def rows(self, kept: Array | slice) -> State:
        """Some of its rows."""
        return self.map(lambda each: each[kept] if type(each) is np.ndarray else each)

    def row(self, index: int | np.integer) -> State:
        """One of its rows, as floats."""
        return self.map(lambda each: float(each.flat[index]) if type(each) is np.ndarray else each)

    # By the names of the formula language.

    def _slot(self, name: str) -> Slot:
        if name in self.positions:
            return Slot(Field.POSITIONS, name)
        if name == "t":
            return Slot(Field.TIME)
        base, order = undotted(name)
        if order and base in self.positions:
            return Slot.of_coordinate(base, order)
        return Slot(Field.PARAMETERS, name)

    def __getitem__(self, name: str) -> Values:
        part, key = self._slot(name)
        return self.tables()[part][key]

    def __setitem__(self, name: str, value: Values) -> None:
        part, key = self._slot(name)
        if part is Field.TIME:
            self.time = value
        else:
            self.tables()[part][key] = value

    def __iter__(self) -> Iterator[str]:
        yield from self.parameters
        yield from self.positions
        if self.time is not None:
            yield "t"
        for name in self.positions:
            for order, table in enumerate((self.rates, self.accelerations), start=1):
                if name in table:
                    yield dotted(name, order)
        yield from self.higher_rates

    def __len__(self) -> int:
        return sum(map(len, self.tables()[: Field.EFFORTS]))

    def __or__(self, changes: Mapping[str, Values]) -> State:
        state = self.copy()
        for name, value in changes.items():
            state[name] = value
        return state


def rows_of(values: Mapping[str, Values], kept: Array | slice) -> NamedValues:
    """Some rows of those of these values that are arrays."""
    return {name: each[kept] if type(each) is np.ndarray else each for name, each in values.items()}
