"""Ten times the usual size, in time and in memory.

Times are taken inside one process, since the interpreter's start would hide their growth. Memory is
the peak of the whole command.
"""

import contextlib
import gc
import io
import re
import tempfile
from pathlib import Path

import large_mechanisms as large
import mechsolve
from mechsolve.algebra import factoring
from mechsolve.cli.main import commands
from timing import MECHSOLVE, Line, best, compile_sources, peak_megabytes

SWEEP = "sweep {file} --strict -o {file}.csv"
IMPORT = "import {file}.urdf -o {file}"
DRAW = "draw {file} -o {file}.svg"
ROUGH = SWEEP + " --vary q1=0:1 --column C1"
SIMULATE = "simulate {file} --column q1 -o {file}.csv --until "

# What is done, with {n} for the size; the file; the usual size; the commands.
MECHANISMS = [
    ("A chain of {n} joints: `info`, 361 rows", large.chain, 5, ["info {file}", SWEEP]),
    ("{n} four-bars: `info`, 361 rows", large.four_bars, 3, ["info {file}", SWEEP]),
    ("A drawing of {n} four-bars: 361 rows with its torque", large.drawn_four_bars, 3, [SWEEP]),
    ("A drawing of {n} four-bars: `draw`", large.drawn_four_bars, 3, [DRAW]),
    (
        "A URDF arm of {n} links: `import`, 361 rows of every torque",
        large.robot,
        6,
        [IMPORT, SWEEP + " --vary q1=0:1 --at q1_dot=1"],
    ),
    (
        "A URDF arm of {n} links: `import`, `dynamics --numeric`",
        large.robot,
        6,
        [IMPORT, "dynamics {file} --numeric --at q1_dot=1"],
    ),
    ("A URDF arm of {n} links: `import`, `draw`", large.robot, 6, [IMPORT, DRAW]),
    ("An arm with {n} rough journals: 361 rows of a torque", large.rough_arm, 3, [ROUGH]),
    (
        "A pile of {n} crates: 361 rows of `friction_needed`",
        large.crates,
        3,
        [SWEEP + " --vary alpha=0:0.2 --column friction_needed"],
    ),
    ("A pendulum of {n} rods: `simulate` for 2 s", large.pendulum, 2, [SIMULATE + "2s"]),
    ("The same with {n} rough journals, for 0.1 s", large.rough_pendulum, 1, [SIMULATE + "0.1s"]),
]
# The same, where the file keeps its size and {n} is in the command.
RUNS = [
    ("3 rough journals: {n} rows of a torque", large.rough_arm(3), 3610, [ROUGH + " --steps {n}"]),
    ("30 rough journals: {n} rows of a torque", large.rough_arm(30), 361, [ROUGH + " --steps {n}"]),
    ("A pendulum of 2 rods: `simulate` for {n} s", large.pendulum(2), 10, [SIMULATE + "{n}s"]),
]


def afresh():
    factoring.shorten.cache_clear()
    factoring.factor.cache_clear()
    gc.collect()


def in_process(lines):
    def work():
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            for arguments in lines:
                if commands.main(arguments, standalone_mode=False):
                    raise SystemExit(f"{arguments} failed")

    return work


def tenfold(folder, work, file_of, usual, lines):
    jobs = []
    for n in (10 * usual, usual):
        file = Path(folder, f"{n}.yaml")
        Path(f"{file}.urdf" if IMPORT in lines else file).write_text("\n".join(file_of(n)))
        jobs.append([[word.format(file=file, n=n) for word in line.split()] for line in lines])
    times, _ = best(*map(in_process, jobs), runs=3, before=afresh)
    more, less = (max(peak_megabytes([MECHSOLVE, *line]) for line in job) for job in jobs)
    note = f"; {more / less:.2g} times the memory ({more:.0f} MB)"
    return Line(work.format(n=f"{10 * usual:,}"), f"{usual:,}", *times, True, note)


def literal_velocity(folder):
    def words(count):
        path = Path(folder, f"chain_{count}.yaml")
        path.write_text("\n".join(large.chain(count)))
        return lambda: len(re.findall(r"\w+", mechsolve.load(path).formula(f"V(P{count}/0)").plain))

    times, lengths = best(words(50), words(5), runs=3, before=afresh)
    note = f"; {lengths[0] / lengths[1]:.3g} times the length"
    return Line("Literal velocity, 50 joints", "5", *times, True, note)


def run():
    compile_sources()
    with tempfile.TemporaryDirectory() as folder:
        for each in MECHANISMS:
            yield tenfold(folder, *each)
        for work, file, usual, lines in RUNS:
            yield tenfold(folder, work, lambda _, file=file: file, usual, lines)
        yield literal_velocity(folder)
