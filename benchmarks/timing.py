"""Time things side by side, and check that they computed the same numbers."""

import compileall
import resource
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

import mechsolve

MECHSOLVE = str(Path(sys.executable).with_name("mechsolve"))


class Line(NamedTuple):
    work: str
    beside: str
    ours: float
    theirs: float
    slower: bool = False  # whether the ratio is ours over theirs
    note: str = ""

    def __str__(self):
        ratio = self.ours / self.theirs if self.slower else self.theirs / self.ours
        said = f"{ratio:.3g} times " + ("as long" if self.slower else "faster")
        times = f"{self.ours:.3g} s", f"{self.theirs:.3g} s"
        return "| " + " | ".join([self.work, self.beside, *times, said + self.note]) + " |"


def cpu_time():
    """That of this process and of the commands that it ran, the system's part included."""
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def best(*works, runs=5, before=lambda: None):
    """The shortest CPU time of each and its last result. They take turns, against drift."""
    times, results = [np.inf] * len(works), [None] * len(works)
    for _ in range(runs):
        for index, work in enumerate(works):
            results[index] = None
            before()
            start = cpu_time()
            results[index] = work()
            times[index] = min(times[index], cpu_time() - start)
    return times, results


def compile_sources():
    """An installation compiles the sources; a checkout may not have yet."""
    compileall.compile_dir(Path(mechsolve.__file__).parent, quiet=1)


def command(*arguments):
    return lambda: subprocess.run(arguments, check=True, capture_output=True).stdout


def agree(ours, theirs, tolerance=1e-9):
    """The largest gap, relative to the largest value; it has to be within the tolerance."""
    gap = np.abs(np.asarray(ours) - theirs).max() / np.abs(theirs).max()
    if not gap <= tolerance:
        raise SystemExit(f"the two sides disagree by {gap:.1e}")
    return gap


def peak_megabytes(arguments):
    """Measured from a small process, since a child starts with its parent's peak."""
    script = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
    )
    return float(command(sys.executable, "-c", script, *arguments)().split()[-1])
