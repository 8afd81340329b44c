"""Whole commands: starting up, short answers, and the questions that cost the most."""

import compileall
import shlex
import sys
import tempfile
from pathlib import Path

import mechsolve
from timing import MECHSOLVE, Line, best, command

DATA = Path(__file__).parents[1] / "tests" / "data"
QUESTIONS = [
    "--help",
    "velocity ericc3 --point E",
    "acceleration ericc3 --point E",
    "law quatre_barres",
    "law maxpid",
    "law micromoteur",
    "law sinusmatic",
    "law jansen",
    "sweep quatre_barres",
    "dynamics maxpid",
    "inverse bras_2r --point A",
    "verify ericc3 'V(E,5/4) = 0'",
    "law as_given/four_bar_by_coordinates.yaml",
    "law as_given/wishbone_hardpoints.yaml",
    "velocity long/arm_7_axes.yaml --point O10 --basis 0",
    "dynamics long/arm_7_axes.yaml",
    "dynamics long/arm_7_axes.yaml --numeric",
    "eval long/platform_3rps.yaml F1 --at l1=560mm --at l2=470mm",
    "eval long/platform_3rps.yaml F1 --at l1=560mm --at l2=470mm --numeric",
    "statics long/wishbone.yaml --at q=5deg",
    "check long/ten_contacts.yaml",
    "check stewart",
    "draw maxpid -o maxpid.svg",
    "report maxpid -o maxpid.html",
]


def arguments(question, folder):
    """Its words, with the files that it reads under `DATA` and those that it writes in `folder`."""
    places = {".yaml": DATA, ".svg": folder, ".html": folder}
    for word in shlex.split(question):
        place = places.get(Path(word).suffix)
        yield str(place / word) if place else word


def run():
    # An installation compiles the sources; a checkout may not have yet.
    compileall.compile_dir(Path(mechsolve.__file__).parent, quiet=1)
    (sympy,), _ = best(command(sys.executable, "-c", "import sympy"))
    with tempfile.TemporaryDirectory() as folder:
        for each in QUESTIONS:
            ours = command(MECHSOLVE, *arguments(each, Path(folder)))
            (time,), _ = best(ours, runs=1)
            yield Line(f"`mechsolve {each}`", "`import sympy`", time, sympy, True)
