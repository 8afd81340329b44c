"""Ten times the usual size: a long chain, and many loops in series."""

import contextlib
import io
import re
import tempfile
from pathlib import Path

import mechsolve
from mechsolve.algebra import factoring
from mechsolve.cli.main import commands
from timing import Line, best


def chain(count):
    """An arm whose axes go round the three directions."""
    links = range(1, count + 1)
    return [
        "parameters: {" + ", ".join(f"L{i}: {50 + i} mm" for i in links) + "}",
        f"solids: {list(range(count + 1))}",
        "points:",
        "  P0: origin",
        *(f"  P{i}: P{i - 1} + L{i}*{'xyz'[i % 3]}{i}" for i in links),
        "joints:",
        *(
            f"  - {{type: pivot, solids: [{i - 1}, {i}], at: P{i - 1}, "
            f"axis: {'zxy'[i % 3]}{i}, angle: q{i}}}"
            for i in links
        ),
        "start: {q1_dot: 1}",
    ]


def four_bars(count):
    """Each output crank is the next one's input."""
    points, joints, start = ["  O0: origin", "  A0: O0 + 30 mm*x1"], [], ["q0_dot: 1"]
    for i in range(1, count + 1):
        before, rod, crank = 2 * i - 1, 2 * i, 2 * i + 1
        points += [
            f"  O{i}: O{i - 1} + d*x0",
            f"  A{i}: [A{i - 1} + b*x{rod}, O{i} + 30 mm*x{crank}]",
        ]
        joints += [
            f"  - {{type: pivot, solids: [{before}, {rod}], at: A{i - 1}, axis: z0}}",
            f"  - {{type: pivot, solids: [{rod}, {crank}], at: A{i}, axis: z0}}",
            f"  - {{type: pivot, solids: [0, {crank}], at: O{i}, axis: z0, angle: q{i}}}",
        ]
        start.append(f"q{i}: {-25 * i} deg")
    return [
        "parameters: {d: 2 mm, b: 13 mm}",
        f"solids: {list(range(2 * count + 2))}",
        "points:",
        *points,
        "joints:",
        "  - {type: pivot, solids: [0, 1], at: O0, axis: z0, angle: q0}",
        *joints,
        "inputs: [q0]",
        f"start: {{{', '.join(start)}}}",
    ]


def in_process(path):
    """Without the interpreter's start, which would hide the growth."""

    def work():
        factoring.shorten.cache_clear()
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            commands.main(["info", path], standalone_mode=False)
            commands.main(["sweep", path, "--strict", "-o", path + ".csv"], standalone_mode=False)

    return work


def velocity(path, count):
    def work():
        factoring.shorten.cache_clear()
        factoring.factor.cache_clear()
        return len(re.findall(r"\w+", mechsolve.load(path).formula(f"V(P{count}/0)").plain))

    return work


def run():
    with tempfile.TemporaryDirectory() as folder:

        def saved(name, lines):
            Path(folder, name).write_text("\n".join(lines))
            return str(Path(folder, name))

        chains = saved("50.yaml", chain(50)), saved("5.yaml", chain(5))
        loops = saved("30.yaml", four_bars(30)), saved("3.yaml", four_bars(3))
        for work, beside, paths in (
            ("A 50-joint chain", "5 joints", chains),
            ("30 four-bars", "3 four-bars", loops),
        ):
            times, _ = best(*map(in_process, paths), runs=3)
            yield Line(f"{work}: load, `info`, 361 rows", beside, *times, True)
        times, lengths = best(velocity(chains[0], 50), velocity(chains[1], 5), runs=3)
        note = f"; {lengths[0] / lengths[1]:.3g} times the length"
        yield Line("Literal velocity, 50 joints", "5 joints", *times, True, note)
