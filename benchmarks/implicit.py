"""Mechanisms with no closed form, and efforts."""

import numpy as np
from scipy.optimize import fsolve

import mechsolve
from timing import Line, agree, best

ROWS = 10**5


def row_by_row(gaps, slopes, drive, start, inputs):
    """Positions by `fsolve` from the previous row, then rates by one linear solve."""
    table = np.empty((len(inputs), 2, len(start)))
    for row, value in zip(table, inputs, strict=True):
        row[0] = start = fsolve(gaps, start, (value,), slopes, xtol=1e-12, full_output=True)[0]
        row[1] = np.linalg.solve(slopes(start, value), drive(value))
    return table


def triad():
    r, l2, l4, l5, w, h = 0.01, 0.06, 0.05, 0.05, 0.04, 0.03

    def gaps(q, alpha):
        (cb, cp, cg, cd), (sb, sp, sg, sd) = np.cos(q).tolist(), np.sin(q).tolist()
        x, y = r * np.cos(alpha) + l2 * cb, r * np.sin(alpha) + l2 * sb
        return [
            x + w * cp - 0.1 - l4 * cg,
            y + w * sp + 0.05 - l4 * sg,
            x + w / 2 * cp - h * sp - 0.115 - l5 * cd,
            y + w / 2 * sp + h * cp - 0.065 - l5 * sd,
        ]

    def slopes(q, _):
        (cb, cp, cg, cd), (sb, sp, sg, sd) = np.cos(q).tolist(), np.sin(q).tolist()
        return [
            [-l2 * sb, -w * sp, l4 * sg, 0],
            [l2 * cb, w * cp, -l4 * cg, 0],
            [-l2 * sb, -w / 2 * sp - h * cp, 0, l5 * sd],
            [l2 * cb, w / 2 * cp - h * sp, 0, -l5 * cd],
        ]

    def drive(alpha):
        return [r * np.sin(alpha), -r * np.cos(alpha)] * 2

    columns = [name + rate for rate in ("", "_dot") for name in ("beta", "phi", "gamma", "delta")]
    start, angles = np.radians([-5, 5, 80, -125]), np.linspace(0, 2 * np.pi, ROWS)
    (mine,), (table,) = best(
        lambda: mechsolve.load("triade").sweep("alpha", 0, 2 * np.pi, ROWS, columns)
    )
    (peer,), (theirs,) = best(lambda: row_by_row(gaps, slopes, drive, start, angles), runs=1)
    for column, values in zip(columns, theirs.reshape(ROWS, -1).T, strict=True):
        agree(table[column], values)
    return Line(
        "`triade`, 10⁵ positions with rates, with `load`",
        "`fsolve` loop",
        mine,
        peer,
    )


def stewart():
    def circle(radius, half):
        angles = np.radians([third + side * half for third in (0, 120, 240) for side in (-1, 1)])
        return radius * np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=1)

    feet, heads = circle(0.3, 15), circle(0.2, 45)

    def legs(q):
        (a, b, c), (u, v, w) = np.cos(q[3:]).tolist(), np.sin(q[3:]).tolist()
        x = a * b, u * b, -v
        y = a * v * w - u * c, u * v * w + a * c, b * w
        arms = heads[:, :2] @ np.array([x, y])
        return q[:3] + arms - feet, arms, np.array([(0, 0, 1), (-u, a, 0), x])

    def gaps(q, first):
        return np.sqrt((legs(q)[0] ** 2).sum(axis=1)) - [first, 0.4, 0.4, 0.4, 0.4, 0.4]

    def slopes(q, _):
        vectors, arms, axes = legs(q)
        along = vectors / np.sqrt((vectors**2).sum(axis=1))[:, None]
        moments = (
            arms[:, [1, 2, 0]] * along[:, [2, 0, 1]] - arms[:, [2, 0, 1]] * along[:, [1, 2, 0]]
        )
        return np.hstack([along, moments @ axes.T])

    at = {f"l{leg}_dot": float(leg == 1) for leg in range(1, 7)}
    start, lengths = np.array([0, 0, 0.37, 0, 0, 0]), np.linspace(0.4, 0.45, ROWS)
    (mine,), (table,) = best(
        lambda: mechsolve.load("stewart").sweep("l1", 0.4, 0.45, ROWS, ["OG", "V(G,1/0)"], at)
    )
    (peer,), (theirs,) = best(
        lambda: row_by_row(gaps, slopes, lambda _: np.eye(6)[0], start, lengths), runs=1
    )
    agree(table["OG"], theirs[:, 0, :3])
    agree(table["V(G,1/0)"], theirs[:, 1, :3])
    return Line(
        "`stewart`, 10⁵ positions with rates, with `load`",
        "`fsolve` loop",
        mine,
        peer,
    )


def torque():
    def sweep(column):
        return lambda: mechsolve.load("maxpid").sweep("gamma", 0, "-20 tr", 10**6, [column])

    times, (efforts, angles) = best(sweep("Cm"), sweep("theta"))
    # By virtual power, with the law of cosines.
    theta, lead, a = angles["theta"], 0.004 / (2 * np.pi), np.hypot(0.07, 0.08)
    length = 0.17 + lead * angles["gamma"]
    ratio = -length * lead / (a * 0.08 * np.sin(theta + np.arctan(8 / 7)))
    agree(efforts["Cm"], 0.65 * 9.81 * 0.28 * np.cos(theta) * ratio)
    return Line("`maxpid` motor torque, 10⁶ positions", "its θ sweep", *times, True)


def run():
    yield triad()
    yield stewart()
    yield torque()
