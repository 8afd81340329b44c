"""Whole commands: starting up, short answers, and the questions that cost the most."""

import shlex
import sys
import tempfile
from pathlib import Path

from timing import MECHSOLVE, Line, best, command, compile_sources

DATA = Path(__file__).parents[1] / "tests" / "data"
QUESTIONS = [
    "--help",
    "velocity ericc3 --point E",
    "acceleration ericc3 --point E",
    "law quatre_barres",
    "law maxpid",
    "law jansen",
    "sweep quatre_barres",
    "dynamics maxpid",
    "inverse bras_2r --point A",
    "verify ericc3 'V(E,5/4) = 0'",
    "velocity long/arm_7_axes.yaml --point O10 --basis 0",
    "dynamics long/arm_7_axes.yaml",
    "dynamics long/arm_7_axes.yaml --numeric",
    "eval long/platform_3rps.yaml F1 --at l1=560mm --at l2=470mm",
    "eval long/platform_3rps.yaml F1 --at l1=560mm --at l2=470mm --numeric",
    "statics long/wishbone.yaml --at q=5deg",
    "verify ericc3 --study level 'V(E,5/0).y1 = 0'",
    "draw maxpid -o maxpid.svg",
    "draw stewart -o stewart.svg",
    "draw maxpid -o maxpid.png",
    "report maxpid -o maxpid.html",
]


def arguments(question, folder):
    """Its words, with the files that it reads under `DATA` and those that it writes in `folder`."""
    places = {".yaml": DATA, ".svg": folder, ".png": folder, ".html": folder}
    for word in shlex.split(question):
        place = places.get(Path(word).suffix)
        yield str(place / word) if place else word


def run():
    compile_sources()
    sympy = command(sys.executable, "-c", "import sympy")
    with tempfile.TemporaryDirectory() as folder:
        for each in QUESTIONS:
            times, _ = best(command(MECHSOLVE, *arguments(each, Path(folder))), sympy, runs=3)
            yield Line(f"`mechsolve {each}`", "`import sympy`", *times, True)
