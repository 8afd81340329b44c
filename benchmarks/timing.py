"""Time things side by side, and check that they computed the same numbers."""

import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

MECHSOLVE = str(Path(sys.executable).with_name("mechsolve"))


class Line(NamedTuple):
    work: str
    beside: str
    ours: float
    theirs: float
    target: str
    slower: bool = False  # whether the ratio is ours over theirs
    note: str = ""

    def __str__(self):
        ratio = self.ours / self.theirs if self.slower else self.theirs / self.ours
        said = f"{ratio:.3g} times " + ("as long" if self.slower else "faster")
        times = f"{self.ours:.3g} s", f"{self.theirs:.3g} s"
        return (
            "| "
            + " | ".join([self.work, self.beside, *times, said + self.note, self.target])
            + " |"
        )


def best(*works, runs=5):
    """The shortest time of each and its last result. They take turns, so that drift hits all."""
    times, results = [np.inf] * len(works), [None] * len(works)
    for _ in range(runs):
        for index, work in enumerate(works):
            results[index] = None
            start = time.perf_counter()
            results[index] = work()
            times[index] = min(times[index], time.perf_counter() - start)
    return times, results


def command(*arguments):
    return lambda: subprocess.run(arguments, check=True, capture_output=True).stdout


def agree(ours, theirs, tolerance=1e-9):
    """The largest gap, relative to the largest value; it has to be within the tolerance."""
    gap = np.abs(np.asarray(ours) - theirs).max() / np.abs(theirs).max()
    if not gap <= tolerance:
        raise SystemExit(f"the two sides disagree by {gap:.1e}")
    return gap
