"""Every question, as a whole command, on each bundled mechanism, on long ones and on a robot."""

import shlex
import statistics
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import yaml

from mechsolve.importing.urdf_import import import_urdf
from mechsolve.problem.problem import Problem
from robots import files
from timing import MECHSOLVE, Line, best, command, compile_sources

ROOT = Path(__file__).parents[1]
SYMPY = command(sys.executable, "-c", "import sympy")
HARD = "long", "as_given", "faults"
RETRIED = 3  # of the slowest of each command, since one run may be unlucky


def questions(path):
    """Those that the file lends itself to. `verify` gets a wrong claim, which costs the most."""
    problem = Problem.read(path)
    yield from ([name] for name in ("check", "law", "statics", "dynamics"))
    for point in problem.last_moving_point:
        yield from ([name, "--point", point] for name in ("velocity", "acceleration", "inverse"))
    for name in list(problem.model.actuators)[:1]:
        yield from (["eval", name], ["verify", f"{name} = 0"])
    if not problem.model.actuators:
        for claim in (yaml.safe_load(path.read_text("utf-8")).get("expect") or [])[-1:]:
            yield ["verify", f"{claim} * 1.3"]


def asked(path, words):
    """A run that gives its exit code: 2 and 3 say that the question has no answer on that file."""
    arguments = [MECHSOLVE, words[0], str(path), *words[1:]]
    return lambda: subprocess.run(arguments, capture_output=True).returncode


def run():
    compile_sources()
    warnings.simplefilter("ignore")
    timed = {}
    with tempfile.TemporaryDirectory() as folder:
        robot = Path(folder, "panda.yaml")
        text, _ = import_urdf(next(each for each in files() if each.name == "panda.urdf"))
        robot.write_text(text, "utf-8")
        data = [f for part in HARD for f in (ROOT / "tests/data" / part).glob("*.yaml")]
        for path in (*sorted((ROOT / "mechanisms").glob("*.yaml")), *sorted(data), robot):
            (sympy,), _ = best(SYMPY, runs=2)
            for words in questions(path):
                (time,), (code,) = best(asked(path, words), runs=1)
                if code not in (0, 1, 2, 3):
                    raise SystemExit(f"{path.name}: {shlex.join(words)} failed")
                if code < 2:
                    timed.setdefault(words[0], []).append((time / sympy, path, words))
        for name, runs in timed.items():
            runs.sort(reverse=True)
            slowest = [each[1:] for each in runs[:RETRIED]]
            again = [(*best(asked(*each), SYMPY, runs=3)[0], each[0]) for each in slowest]
            time, sympy, path = max(again, key=lambda each: each[0] / each[1])
            median = statistics.median(each[0] for each in runs)
            work = f"`{name}`, the slowest of {len(runs)}: `{path.stem}`"
            yield Line(work, "`import sympy`", time, sympy, True, f"; the median is {median:.2g}")
