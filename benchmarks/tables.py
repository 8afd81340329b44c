"""Whole commands that write large tables."""

import os
import tempfile

import numpy as np

import mechsolve
from timing import MECHSOLVE, Line, agree, best, command, compile_sources, peak_megabytes

COLUMNS = [
    "beta",
    "gamma",
    "beta_dot",
    "gamma_dot",
    "gamma_ddot",
    "OB.x0",
    "OB.y0",
    "V(B/0).x0",
    "V(B/0).y0",
]


def sweep_to(path, rows):
    columns = [word for column in COLUMNS for word in ("--column", column)]
    return [MECHSOLVE, "sweep", "quatre_barres", "--steps", str(rows), *columns, "-o", path]


def run():
    compile_sources()
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs = (os.path.join(folder, name) for name in ("ours.csv", "theirs.csv"))
        table = mechsolve.load("quatre_barres").sweep(
            "alpha", 0, "360 deg", 10**6, COLUMNS, {"alpha_ddot": 0}
        )
        numbers = np.stack([table[name] for name in ("alpha", *COLUMNS)], axis=1)
        (mine, peer), _ = best(
            command(*sweep_to(ours, 10**6)),
            lambda: np.savetxt(theirs, numbers, delimiter=","),
            runs=2,
        )
        agree(np.loadtxt(ours, delimiter=",", skiprows=1, usecols=range(10)), numbers)
        yield Line(
            "Whole command, 10⁶ rows of 10 columns to CSV",
            "`numpy.savetxt`",
            mine,
            peer,
        )
        (long,), (peak,) = best(lambda: peak_megabytes(sweep_to(ours, 10**7)), runs=1)
        yield Line(
            "10⁷ rows to CSV",
            "10⁶ rows",
            long,
            mine,
            True,
            f"; {peak:.0f} MB",
        )
