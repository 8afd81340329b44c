"""Run the benchmarks, or those named, and print their table."""

import importlib
import os
import platform
import sys
from importlib.metadata import version

GROUPS = (
    "rows",
    "steps",
    "linkages",
    "arm",
    "implicit",
    "commands",
    "questions",
    "tables",
    "sizes",
    "simulation",
    "robots",
    "live",
)
PACKAGES = ("numpy", "sympy", "scipy", "pylinkage", "numba", "pin", "exudyn", "mujoco")

if __name__ == "__main__":
    # One thread for all: the peers have no more.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    versions = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    machine = f"{platform.machine()}, {os.cpu_count()} cores"
    print(f"Python {platform.python_version()}, {versions}; {machine}\n")
    print("| Work | Beside | mechsolve | The other | Ratio |\n|---|---|---|---|---|")
    for group in sys.argv[1:] or GROUPS:
        for line in importlib.import_module(group).run():
            print(line, flush=True)
