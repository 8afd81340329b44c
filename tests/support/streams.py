"""Sweeps built by hand, for the tests of what shows them."""

import numpy as np

from mechsolve.dimensions import Dimension
from mechsolve.language.tree import Call, Chord, Name, UnitVector
from mechsolve.results.stream import Chunk, Column, Stream

ANGLE, LENGTH, TIME = Dimension(rad=1), Dimension(m=1), Dimension(s=1)
RATE, SPEED, TORQUE = Dimension(rad=1, s=-1), Dimension(m=1, s=-1), Dimension(m=2, kg=1, s=-2)


def scalar(name, dimension=None):
    return Column(name, Name(name), dimension)


def vector(name):
    chord = Chord(name[0], name[1], short=True)
    return [
        Column(f"{name}.{axis}0", Call("dot", (chord, UnitVector(axis, "0"))), LENGTH, name)
        for axis in "xyz"
    ]


def stream_of(columns, values, status=0, shape=None, size=1000, title="test", fixed=()):
    """`values` has one array, or one constant, for each column."""
    table = np.array(np.broadcast_arrays(*values), dtype=float)
    rows = table.shape[1]
    codes = np.broadcast_to(status, rows).astype(np.uint8)
    chunks = (Chunk(table[:, at : at + size], codes[at : at + size]) for at in range(0, rows, size))
    return Stream(title, columns, shape or (rows,), chunks, list(fixed))
