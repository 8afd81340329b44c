"""Rows that no fit serves: short sweeps, scattered states, a grid of designs, and an effort."""

import math

import numpy as np

import mechsolve
from linkages import FOUR_BAR, JANSEN, described, with_pylinkage
from mechsolve.analysis.sweeps.sweep import Sweep, SweepAxis
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range
from timing import Line, agree, best

TURN = 2 * math.pi


def as_columns(found):
    """pylinkage's positions, velocities and accelerations, in the order of `described`."""
    return np.stack(found)[:, :, 2:].transpose(2, 0, 3, 1).reshape(-1, len(found[0]))


def short_sweep(name, angle, shape, rows):
    columns, loaded, start = described(name, shape)

    def sweep(mechanism):
        return mechanism.sweep(angle, TURN / rows, TURN, rows, columns, {f"{angle}_ddot": 0})

    (warm, peer), (table, theirs) = best(
        lambda: sweep(loaded), lambda: with_pylinkage(shape, start, rows), runs=20
    )
    (fresh,), _ = best(lambda: sweep(mechsolve.load(name)), runs=3)
    for column, values in zip(columns, as_columns(theirs), strict=True):
        agree(table[column], values)
    work = f"`{name}`, {rows:,} rows of {len(columns)} columns, already loaded"
    return Line(work, "pylinkage", warm, peer, warm > peer, f"; {fresh:.2g} s with `load`")


def scattered(name, angle, shape, rows=10**6):
    """The peer takes its states in order, which is all that it can do."""
    columns, loaded, start = described(name, shape)
    order = np.random.default_rng(0).permutation(rows)
    at = {angle: (order + 1) * (TURN / rows), f"{angle}_ddot": 0}
    (mine, peer), (found, theirs) = best(
        lambda: loaded.value(columns, at), lambda: with_pylinkage(shape, start), runs=3
    )
    for ours, values in zip(found, as_columns(theirs), strict=True):
        agree(ours, values[order], 1e-7)
    work = f"`{name}`, `value` of {len(columns)} columns at 10⁶ scattered states"
    return Line(work, "pylinkage, in order", mine, peer, mine > peer)


def designs(count=1000, rows=361):
    columns, _, start = described("quatre_barres", FOUR_BAR)
    axes = [
        SweepAxis(Range("a", 0.005, 0.015), count),
        SweepAxis(Range("alpha", TURN / rows, TURN), rows),
    ]

    def grid(problem):
        trees = list(map(problem.scope.formula, columns))
        stream = Sweep(problem, axes, trees, {"alpha_ddot": 0.0}).stream()
        return [chunk.values for chunk in stream.chunks]

    def loop():
        cranks = np.linspace(0.005, 0.015, count)
        return [with_pylinkage(FOUR_BAR | {"crank": a}, start, rows) for a in cranks]

    loaded = Problem.read("quatre_barres")
    (fresh, warm, peer), (chunks, _, theirs) = best(
        lambda: grid(Problem.read("quatre_barres")), lambda: grid(loaded), loop
    )
    for ours, values in zip(
        np.hstack(chunks)[2:], np.hstack([*map(as_columns, theirs)]), strict=True
    ):
        agree(ours, values)
    work = f"{count:,} designs of `quatre_barres`, {rows} rows each"
    for said, time in (("with `load`", fresh), ("a second time", warm)):
        yield Line(f"{work}, {said}", "pylinkage, rebuilt for each", time, peer, time > peer)


def effort(rows=19_999):
    loaded, at = mechsolve.load("maxpid"), {"gamma_dot": 100, "gamma_ddot": 500}

    def sweep(*columns):
        return lambda: loaded.sweep("gamma", 0, "-20 tr", rows, columns, at)

    times, _ = best(sweep("Cm"), sweep("theta", "theta_ddot"), runs=20)
    return Line(f"`maxpid` motor torque, {rows:,} rows", "θ and its acceleration", *times, True)


def run():
    linkages = ("quatre_barres", "alpha", FOUR_BAR), ("jansen", "theta", JANSEN)
    for rows in (361, 19_999):
        yield from (short_sweep(*each, rows) for each in linkages)
    yield from (scattered(*each) for each in linkages)
    yield from designs()
    yield effort()
