"""Time against the number of rows: no way of computing them should start with a cliff."""

import itertools
import math
import warnings
from functools import partial

import numpy as np

import mechsolve
from timing import Line, best

# Half octaves up to 370,728, and both sides of the sizes that batches have.
ROWS = sorted({round(2 ** (k / 2)) for k in range(2, 38)} | {4095, 4097, 8193, 65_537})
DRIVEN = {"gamma_dot": 100, "gamma_ddot": 500}
SWEEPS = [
    ("quatre_barres", "alpha", 0, math.tau, "A(B/0)", {"alpha_ddot": 0}),
    ("jansen", "theta", 0, math.tau, "A(F/0)", {"theta_ddot": 0}),
    ("sinusmatic", "alpha", 0, 40 * math.tau, "beta_ddot", {"alpha_ddot": 0}),
    ("stewart", "l1", None, None, "Omega(1/0)", {"l1_dot": 0.01}),
    ("maxpid", "gamma", 0, "-20 tr", "Cm", DRIVEN),
    ("maxpid", "gamma", 0, "-20 tr", "F(1->2).x1", DRIVEN),
]


def worst_step(name, varied, low, high, column, at):
    """The two numbers of rows for which the smaller takes longest beside the larger."""
    loaded = mechsolve.load(name)
    if low is None:
        low, high = loaded.value(varied) * np.array([0.95, 1.05])

    def sweep(rows):
        return len(loaded.sweep(varied, low, high, rows, [column], at))

    times, _ = best(*(partial(sweep, rows) for rows in ROWS), runs=7)
    pairs = itertools.combinations(zip(times, ROWS, strict=True), 2)
    # The greatest of many ratios are mostly their noise, so those pairs are timed again.
    suspects = sorted(pairs, key=lambda pair: pair[0][0] / pair[1][0])[-8:]
    lines = []
    for (_, fewer), (_, more) in suspects:
        times, _ = best(partial(sweep, fewer), partial(sweep, more), runs=20)
        work = f"Worst step of `{name}`, `{column}`: {fewer:,} rows"
        lines.append(Line(work, f"{more:,} rows", *times, True))
    return max(lines, key=lambda line: line.ours / line.theirs)


def run():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", mechsolve.MechsolveWarning)
        yield from itertools.starmap(worst_step, SWEEPS)
