"""Whole commands: starting up, and writing large tables."""

import compileall
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import mechsolve
from timing import MECHSOLVE, Line, agree, best, command

STARTS = {
    "--help": 0.4,
    "velocity ericc3 --point E": 2.5,
    "acceleration ericc3 --point E": 3,
    "law quatre_barres": 4,
    "law maxpid": 4,
    "law micromoteur": 4,
    "law sinusmatic": 4,
    "sweep quatre_barres": 3,
}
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


def starting():
    # An installation compiles the sources; a checkout may not have yet.
    compileall.compile_dir(Path(mechsolve.__file__).parent, quiet=1)
    works = [command(MECHSOLVE, *each.split()) for each in STARTS]
    (*times, sympy), _ = best(*works, command(sys.executable, "-c", "import sympy"))
    for (each, target), time in zip(STARTS.items(), times, strict=True):
        yield Line(f"`mechsolve {each}`", "`import sympy`", time, sympy, f"at most {target}", True)


def sweep_to(path, rows):
    columns = [word for column in COLUMNS for word in ("--column", column)]
    return [MECHSOLVE, "sweep", "quatre_barres", "--steps", str(rows), *columns, "-o", path]


def peak_megabytes(arguments):
    """Measured from a small process, since a child starts with its parent's peak."""
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    )
    return float(
        subprocess.run(
            [sys.executable, "-c", script, *arguments], check=True, capture_output=True
        ).stdout
    )


def writing():
    with tempfile.TemporaryDirectory() as folder:
        ours, theirs = (os.path.join(folder, name) for name in ("ours.csv", "theirs.csv"))
        table = mechsolve.load("quatre_barres").sweep(
            "alpha", 0, "360 deg", 10**6, COLUMNS, {"alpha_ddot": 0}
        )
        numbers = np.stack([table[name] for name in ("alpha", *COLUMNS)], axis=1)
        (mine, peer), _ = best(
            command(*sweep_to(ours, 10**6)),
            lambda: np.savetxt(theirs, numbers, delimiter=","),
            runs=3,
        )
        agree(np.loadtxt(ours, delimiter=",", skiprows=1, usecols=range(10)), numbers)
        yield Line(
            "Whole command, 10⁶ rows of 10 columns to CSV",
            "`numpy.savetxt`",
            mine,
            peer,
            "4; aim 10",
        )
        (long,), (peak,) = best(lambda: peak_megabytes(sweep_to(ours, 10**7)), runs=1)
        yield Line(
            "10⁷ rows to CSV",
            "10⁶ rows",
            long,
            mine,
            "linear; under 300 MB",
            True,
            f"; {peak:.0f} MB",
        )


def run():
    yield from starting()
    yield from writing()
