"""Whole commands: starting up, and short answers."""

import sys

from timing import MECHSOLVE, Line, best, command, compile_sources

STARTS = [
    "--help",
    "velocity ericc3 --point E",
    "acceleration ericc3 --point E",
    "law quatre_barres",
    "law maxpid",
    "law micromoteur",
    "law sinusmatic",
    "sweep quatre_barres",
]


def run():
    compile_sources()
    works = [command(MECHSOLVE, *each.split()) for each in STARTS]
    (*times, sympy), _ = best(*works, command(sys.executable, "-c", "import sympy"))
    for each, time in zip(STARTS, times, strict=True):
        yield Line(f"`mechsolve {each}`", "`import sympy`", time, sympy, True)
