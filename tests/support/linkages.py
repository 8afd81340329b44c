"""Closed mechanisms that are not bundled, each with the laws that one finds on paper."""

from __future__ import annotations

import random
from collections.abc import Callable
from math import atan, cos, pi, sin

from support.mappings import (
    ABSOLUTE,
    Mechanism,
    four_bar,
    joint,
    mechanism,
    pivot,
    shuffled,
    slide,
    slider_crank,
)


def crank_rocker(u: Callable) -> Mechanism:
    side = "+" if u(0, 1) < 0.5 else "-"
    sign = int(f"{side}1")
    found = four_bar(u(0.1, 0.2), u(0.5, 0.6), u(0.4, 0.5), u(0.5, 0.6), beta=sign, gamma=2 * sign)
    diagonal = "a^2 + d^2 - 2*a*d*cos(alpha)"
    return found | {
        "expect": [
            f"gamma = {side}acos((b^2 - c^2 - ({diagonal}))/(2*c*sqrt({diagonal})))"
            " - atan2(a*sin(alpha), d - a*cos(alpha))"
        ]
    }


def drag_link(u: Callable) -> Mechanism:
    found = four_bar(u(0.4, 0.5), u(0.4, 0.5), u(0.5, 0.6), u(0.05, 0.1), beta=1.7, gamma=1)
    return found | {
        "expect": [
            "cos(gamma - beta) = (b^2 + c^2 - a^2 - d^2 + 2*a*d*cos(alpha))/(2*b*c)",
        ]
    }


def offset_slider_crank(u: Callable) -> Mechanism:
    return slider_crank(u(0.1, 0.2), u(0.5, 0.6), u(0.02, 0.1), x=0.7) | {
        "expect": [
            "x = r*cos(alpha) + sqrt(L^2 - (e - r*sin(alpha))^2)",
            "beta = asin((e - r*sin(alpha))/L)",
            "beta_dot = -r*alpha_dot*cos(alpha)/sqrt(L^2 - (e - r*sin(alpha))^2)",
        ]
    }


def inverted_slider(u: Callable) -> Mechanism:
    square = "(r^2 + d^2 + 2*r*d*cos(alpha))"
    return mechanism(
        {"r": u(0.1, 0.2), "d": u(0.3, 0.5)},
        {"A": "O + r*x1", "C": "O - d*x0"},
        [
            pivot(0, 1, "O", "alpha"),
            pivot(1, 2, "A"),
            slide(3, 2, "C A", "x3", "mu"),
            pivot(0, 3, "C", "beta"),
        ],
        inputs=["alpha"],
        start={"beta": 0, "mu": 0.5},
        expect=[
            f"mu = sqrt{square}",
            "beta = atan2(r*sin(alpha), d + r*cos(alpha))",
            f"beta_dot = r*alpha_dot*(r + d*cos(alpha))/{square}",
            f"mu_dot = -r*d*alpha_dot*sin(alpha)/sqrt{square}",
        ],
    )


def scotch_yoke(u: Callable) -> Mechanism:
    return mechanism(
        {"r": u(0.1, 0.2)},
        {"A": "O + r*x1"},
        [
            pivot(0, 1, "O", "alpha"),
            pivot(1, 2, "A"),
            slide(3, 2, "B A", "y3", "mu"),
            slide(0, 3, "O B", "x0", "x"),
        ],
        inputs=["alpha"],
        expect=[
            "x = r*cos(alpha)",
            "x_ddot = -r*(alpha_ddot*sin(alpha) + alpha_dot^2*cos(alpha))",
        ],
    )


def pin_in_slot(u: Callable) -> Mechanism:
    return mechanism(
        {"r": u(0.1, 0.2), "d": u(0.3, 0.5)},
        {"A": "O + r*x1", "C": "O - d*x0"},
        [
            pivot(0, 1, "O", "alpha"),
            pivot(0, 2, "C", "beta"),
            joint("ponctuelle", 2, 1, ["C", "A"], normal="y2"),
        ],
        inputs=["alpha"],
        start={"beta": 0},
        expect=["beta = atan2(r*sin(alpha), d + r*cos(alpha))"],
    )


def rocker_on_cam(u: Callable) -> Mechanism:
    return mechanism(
        {"e": u(0.02, 0.05), "d": u(0.3, 0.5), "R": u(0.1, 0.15)},
        {"A": "O + e*x1", "C": "O - d*x0"},
        [
            pivot(0, 1, "O", "alpha"),
            pivot(0, 2, "C", "beta"),
            joint("ponctuelle", 2, 1, ["C", "A"], normal="-y2", radius="R"),
        ],
        inputs=["alpha"],
        start={"beta": 0.3},
        expect=[
            "beta = atan2(e*sin(alpha), d + e*cos(alpha))"
            " + asin(R/sqrt(e^2 + d^2 + 2*e*d*cos(alpha)))"
        ],
    )


def roller_on_cam(u: Callable) -> Mechanism:
    return mechanism(
        {"e": u(0.02, 0.05), "r": u(0.03, 0.05), "R": u(0.1, 0.15)},
        {"A": "O + e*x1"},
        [
            pivot(0, 1, "O", "alpha"),
            slide(0, 2, "O B", "y0", "y"),
            joint("biellette", 1, 2, ["A", "B"], length="R + r"),
        ],
        inputs=["alpha"],
        start={"y": 0.2},
        expect=["y = e*sin(alpha) + sqrt((R + r)^2 - (e*cos(alpha))^2)"],
    )


def double_slider(u: Callable) -> Mechanism:
    return mechanism(
        {"L": u(0.3, 0.5)},
        {"B": "A + L*x2"},
        [
            slide(0, 1, "O A", "x0", "x"),
            pivot(1, 2, "A", "alpha"),
            pivot(2, 3, "B"),
            slide(0, 3, "O B", "y0", "y"),
        ],
        inputs=["alpha"],
        expect=["x = -L*cos(alpha)", "y = L*sin(alpha)", "y_dot = L*alpha_dot*cos(alpha)"],
    )


def shaper(u: Callable) -> Mechanism:
    """Two loops: a quick-return lever, then a rod to the ram."""
    found = inverted_slider(u)
    found["parameters"] |= {"b": u(0.7, 0.8), "c": u(0.4, 0.5), "h": u(0.25, 0.3)}
    return mechanism(
        found["parameters"],
        found["points"] | {"D": "C + b*x3", "E": "D + c*x4", "H": "O + h*x0"},
        [*found["joints"], pivot(3, 4, "D"), pivot(4, 5, "E"), slide(0, 5, "H E", "y0", "y")],
        inputs=["alpha"],
        start=found["start"] | {"y": 0.4},
        expect=["y - b*sin(beta) = sqrt(c^2 - (h + d - b*cos(beta))^2)"],
    )


def watt_six_bar(u: Callable) -> Mechanism:
    found = four_bar(u(0.1, 0.15), u(0.5, 0.6), u(0.4, 0.5), u(0.5, 0.6))
    return mechanism(
        found["parameters"] | {"e": u(0.1, 0.2), "f": u(0.5, 0.6), "g": u(0.4, 0.5), "h": 0.5},
        found["points"] | {"D": "C + e*y3", "Q": "C + h*x0", "E": ["D + f*x4", "Q + g*x5"]},
        [*found["joints"], pivot(3, 4, "D"), pivot(4, 5, "E"), pivot(0, 5, "Q", "delta")],
        inputs=["alpha"],
        start={"beta": 1, "gamma": 2, "delta": -2},
        expect=["norm(QE) - g = 0"],
    )


def five_bar(u: Callable) -> Mechanism:
    return mechanism(
        {"a": u(0.1, 0.15), "b": u(0.5, 0.6), "c": u(0.5, 0.6), "e": u(0.1, 0.15), "d": 0.5},
        {"C": "O + d*x0", "A": "O + a*x1", "D": "C + e*x4", "B": ["A + b*x2", "D + c*x3"]},
        [
            pivot(0, 1, "O", "alpha"),
            pivot(1, 2, "A", "beta", **ABSOLUTE),
            pivot(2, 3, "B"),
            pivot(4, 3, "D", "gamma", **ABSOLUTE),
            pivot(0, 4, "C", "delta"),
        ],
        inputs=["alpha", "delta"],
        start={"delta": 0.7, "beta": 1, "gamma": 2},
        expect=["2*b*c*cos(gamma - beta) = b^2 + c^2 - AD.AD"],
    )


def cardan(u: Callable) -> Mechanism:
    return mechanism(
        {"delta": u(0.2, 0.8)},
        {},
        [
            pivot(0, 1, "O", "alpha", "x0"),
            pivot(1, 2, "O", axis="y1"),
            pivot(2, 3, "O", axis="z2"),
            pivot(0, 3, "O", "beta", "x0p", **{"from": "0p"}),
        ],
        bases={"0p": {"from": 0, "axis": "z0", "angle": "delta"}},
        inputs=["alpha"],
        start={"beta": 0},
        expect=[
            "beta = atan2(sin(alpha), cos(delta)*cos(alpha))",
            "beta_dot = alpha_dot*cos(delta)/(1 - sin(delta)^2*cos(alpha)^2)",
        ],
    )


def spatial_slider_crank(u: Callable) -> Mechanism:
    return mechanism(
        {"r": u(0.1, 0.2), "L": u(0.6, 0.7), "e": u(0.1, 0.2)},
        {"A": "O + r*x1", "B": "A + L*x2", "H": "O + e*x0"},
        [
            pivot(0, 1, "O", "alpha"),
            joint("rotule", 1, 2, "A"),
            joint("rotule", 2, 3, "B"),
            slide(0, 3, "H B", "z0", "z"),
        ],
        inputs=["alpha"],
        start={"z": 0.6},
        expect=["z = sqrt(L^2 - r^2 - e^2 + 2*r*e*cos(alpha))"],
    )


def rssr(u: Callable) -> Mechanism:
    return mechanism(
        {"a": u(0.05, 0.1), "b": u(0.6, 0.65), "c": u(0.3, 0.4), "d": u(0.5, 0.55)},
        {"A": "O + a*x1", "C": "O + d*y0", "B": ["A + b*x2", "C + c*y3"]},
        [
            pivot(0, 1, "O", "alpha"),
            joint("rotule", 1, 2, "A"),
            joint("rotule", 2, 3, "B"),
            pivot(0, 3, "C", "gamma", "x0"),
        ],
        inputs=["alpha"],
        start={"gamma": 1.5},
        expect=[
            "gamma = acos((b^2 - a^2 - c^2 - d^2 + 2*a*d*sin(alpha))/(2*c*(d - a*sin(alpha))))"
        ],
    )


def bennett(u: Callable) -> Mechanism:
    """Opposite links are alike, and a/sin(p) = b/sin(q); Denavit-Hartenberg's bases."""
    p, q = u(0.4, 0.6), u(1.1, 1.4)
    second = 2 * atan(sin((q + p) / 2) / sin((q - p) / 2) / (sin(0.5) / cos(0.5)))
    return mechanism(
        {"a": u(0.1, 0.2), "p": p, "q": q, "b": "a*sin(q)/sin(p)"},
        {"A": "O + a*x1", "B": ["A + b*x2"], "C": ["B + a*x3", "O - b*x0"]},
        [
            pivot(0, 1, "O", "alpha", "z0p", **{"from": "0p"}),
            pivot(1, 2, "A", "beta", "z1p", **{"from": "1p"}),
            pivot(2, 3, "B", "gamma", "z2p", **{"from": "2p"}),
            pivot(3, 0, "C", "delta", "z3p", **{"from": "3p"}),
        ],
        bases={f"{n}p": {"from": n, "axis": f"x{n}", "angle": "qp"[n % 2]} for n in range(4)},
        inputs=["alpha"],
        start={"alpha": 1, "beta": second, "gamma": -1, "delta": -second},
        expect=[
            "tan(alpha/2)*tan(beta/2) = sin((q + p)/2)/sin((q - p)/2)",
            "gamma_dot + alpha_dot = 0",
        ],
    )


def sarrus(u: Callable) -> Mechanism:
    return mechanism(
        {"a": u(0.1, 0.2), "b": u(0.3, 0.4), "w": u(0.1, 0.2)},
        {
            "P": "O + w*x0", "A": "P + a*z1", "B": "A + b*z2", "G": "B - w*x3",
            "Q": "O + w*y0", "C": "Q + a*z4", "D": ["C + b*z5", "G + w*y3"],
        },
        [
            pivot(0, 1, "P", "alpha", "y0"),
            pivot(1, 2, "A", axis="y1"),
            pivot(2, 3, "B", axis="y2"),
            pivot(0, 4, "Q", "beta", "x0"),
            pivot(4, 5, "C", axis="x4"),
            pivot(5, 3, "D", axis="x5"),
        ],
        inputs=["alpha"],
        start={"alpha": pi / 4, "beta": -pi / 4, "OG.z0": 0.45, "z3.z0": 1},
        expect=["OG.z0 = a*cos(alpha) + sqrt(b^2 - (a*sin(alpha))^2)", "Omega(3/0) = 0"],
    )  # fmt: skip


# In each, `alpha` can make whole turns.
FAMILIES = (
    crank_rocker, drag_link, offset_slider_crank, inverted_slider, scotch_yoke, pin_in_slot,
    rocker_on_cam, roller_on_cam, double_slider, shaper, watt_six_bar, five_bar, cardan,
    spatial_slider_crank, rssr, bennett, sarrus,
)  # fmt: skip


def drawn(family: Callable[[Callable], Mechanism], seed: int) -> Mechanism:
    """Random dimensions; but for seed 0, the joints in a random order too."""
    rng = random.Random(f"{family.__name__} {seed}")
    found = family(lambda low, high: round(rng.uniform(low, high), 3))
    return shuffled(found, rng) if seed else found
