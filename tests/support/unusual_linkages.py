"""Closed mechanisms that take another road through the solver than the usual linkages."""

from support.mappings import ABSOLUTE, four_bar, joint, mechanism, pivot, slide


def screw(a, b, at, axis, **keys):
    return joint("hélicoïdale", a, b, at.split(), axis=axis, **keys)


def ball(a, b, at):
    return joint("rotule", a, b, at)


def tilted(name, parent, axis, angle):
    return {name: {"from": parent, "axis": axis, "angle": angle}}


# The first input is `alpha`, and each `expect` is the law on paper.
UNUSUAL = {
    "crossed_parallelogram": four_bar(1, 3, "a", "b", alpha=1, beta=-0.6, gamma=-1.6) | {
        "expect": ["gamma = -2*atan((b + a)/(b - a)*tan(alpha/2))"]
    },
    "kite": four_bar(1, "a", 3, "c", alpha=1, beta=0.5, gamma=2.5) | {
        "expect": ["gamma = pi - 2*atan2(a*sin(alpha), c - a*cos(alpha))"]
    },
    "oldham": mechanism(
        {"e": 0.1}, {"C": "O + e*x0"},
        [
            pivot(0, 1, "O", "alpha"), slide(1, 2, "O A", "x1", "u"),
            slide(2, 3, "A C", "y2", "v"), pivot(0, 3, "C", "beta"),
        ],
        expect=["beta = alpha", "u = e*cos(alpha)", "v = -e*sin(alpha)"],
    ),
    "inscribed_angle": mechanism(
        {"r": 0.1}, {"A": "O + r*x1", "C": "O - r*x0"},
        [
            pivot(0, 1, "O", "alpha"), pivot(1, 2, "A"),
            slide(3, 2, "C A", "x3", "mu"), pivot(0, 3, "C", "beta"),
        ],
        start={"mu": 0.2}, expect=["beta = alpha/2", "mu = 2*r*cos(alpha/2)"],
    ),
    "offset_jack": mechanism(
        {"r": 0.1, "d": 0.5, "e": 0.05}, {"A": "O + r*x1", "C": "O - d*x0", "H": "C + e*y3"},
        [
            pivot(0, 1, "O", "alpha"), pivot(1, 2, "A"),
            slide(3, 2, "H A", "x3", "mu"), pivot(0, 3, "C", "beta"),
        ],
        start={"mu": 0.6}, expect=["mu = sqrt(r^2 + d^2 - e^2 + 2*r*d*cos(alpha))"],
    ),
    "tangent": mechanism(
        {"d": 0.5}, {"H": "O + d*x0"},
        [
            pivot(0, 1, "O", "alpha"), slide(1, 2, "O A", "x1", "mu"),
            pivot(2, 3, "A"), slide(0, 3, "H A", "y0", "y"),
        ],
        expect=["y = d*tan(alpha)", "mu = d/cos(alpha)", "y_dot = d*alpha_dot/cos(alpha)^2"],
    ),
    "wedge": mechanism(
        {"g": 0.3}, {},
        [
            slide(0, 1, "O A", "x0", "alpha"), slide(1, 2, "A B", "x1p", "u"),
            slide(0, 2, "O B", "y0", "y"),
        ],
        bases=tilted("1p", 1, "z1", "g"), expect=["y = -alpha*tan(g)"],
    ),
    "differential_screw": mechanism(
        {"p": 0.002, "q": 0.0015}, {},
        [
            screw(0, 1, "O A", "x0", angle="alpha", pitch="p"),
            screw(1, 2, "A B", "x1", pitch="q"), slide(0, 2, "O B", "x0", "x"),
        ],
        expect=["x = (p - q)*alpha/(2*pi)"],
    ),
    "swash_plate": mechanism(
        {"g": 0.3, "R": 0.1}, {"H": "O + R*x0"},
        [
            pivot(0, 1, "O", "alpha"),
            joint("appui plan", 1, 2, ["O", "B"], normal="z1p"), ball(2, 3, "B"),
            joint("pivot glissant", 0, 3, ["H", "B"], axis="z0", distance="z"),
        ],
        bases=tilted("1p", 1, "y1", "g"), expect=["z = -R*tan(g)*cos(alpha)"],
    ),
    "swash_contact": mechanism(
        {"g": 0.3, "R": 0.1, "r": 0.01}, {"H": "O + R*x0"},
        [
            pivot(0, 1, "O", "alpha"), slide(0, 2, "H B", "z0", "z"),
            joint("ponctuelle", 1, 2, ["O", "B"], normal="z1p", radius="r"),
        ],
        bases=tilted("1p", 1, "y1", "g"), expect=["z = r/cos(g) - R*tan(g)*cos(alpha)"],
    ),
    "cardan_joint": mechanism(
        {"g": 0.5}, {},
        [
            pivot(0, 1, "O", "alpha", "x0"), joint("cardan", 1, 2, "O", axes=["y1", "z2"]),
            pivot(0, 2, "O", "beta", "x0p", **{"from": "0p"}),
        ],
        bases=tilted("0p", 0, "z0", "g"), start={"beta": 0},
        expect=["beta = atan2(sin(alpha), cos(g)*cos(alpha))"],
    ),
    "upright_engine": mechanism(
        {"r": 0.1, "L": 0.4}, {"A": "O + r*z1", "B": "K + L*z2"},
        [
            pivot(0, 1, "O", "alpha", "y0"), joint("pivot glissant", 1, 2, ["A", "K"], axis="y1"),
            ball(2, 3, "B"), joint("pivot glissant", 0, 3, ["O", "B"], axis="z0", distance="z"),
        ],
        start={"z": 0.5}, expect=["z = r*cos(alpha) + sqrt(L^2 - r^2*sin(alpha)^2)"],
    ),
    "governor": mechanism(
        {"a": 0.2}, {"A": "O - a*z2", "B": "A - a*z3"},
        [
            pivot(0, 1, "O", "psi"), pivot(1, 2, "O", "alpha", "y1"), pivot(2, 3, "A", axis="y2"),
            pivot(3, 4, "B", axis="y3"), slide(1, 4, "O B", "z1", "z"),
        ],
        inputs=["alpha", "psi"], start={"alpha": 0.5, "z": -0.35},
        expect=["z = -2*a*cos(alpha)", "V(B,4/0) = 2*a*alpha_dot*sin(alpha)*z0"],
    ),
    "scissors": mechanism(
        {"a": 0.5},
        {"M": ["O + a*x1", "A + a*x3"], "B": "M + a*x1", "C": "M + a*x3"},
        [
            pivot(0, 1, "O", "alpha"), slide(0, 2, "O A", "x0", "x"), pivot(2, 3, "A"),
            pivot(1, 3, "M"), pivot(3, 4, "C"), pivot(1, 5, "B"), slide(4, 5, "C B", "x4", "u"),
        ],
        start={"alpha": 0.5, "x": 0.9, "u": 0.9},
        expect=["x = 2*a*cos(alpha)", "V(C,4/0) = 2*a*alpha_dot*cos(alpha)*y0"],
    ),
    "peaucellier": mechanism(
        {"r": 0.1, "a": 0.4, "b": 0.25},
        {
            "C": "O + r*x0", "A": "C + r*x1", "B": ["O + a*x2", "A + b*x4"],
            "D": ["O + a*x3", "A + b*x5"], "P": ["B + b*x6", "D + b*x7"],
        },
        [
            pivot(0, 1, "C", "alpha"), pivot(0, 2, "O", "beta"), pivot(0, 3, "O"),
            pivot(1, 4, "A"), pivot(1, 5, "A"), pivot(2, 4, "B"), pivot(3, 5, "D"),
            pivot(2, 6, "B"), pivot(3, 7, "D"), pivot(6, 7, "P"),
        ],
        start={"OB.y0": 0.2, "OD.y0": -0.2, "OP.x0": 0.5},
        expect=["2*r*OP.x0 = a^2 - b^2"],
    ),
    "rod_and_wheel": mechanism(
        {"r": 0.1, "L": 0.4, "R": 0.05}, {"A": "O + r*x1", "B": "A + L*x2", "I": "B - R*y0"},
        [
            pivot(0, 1, "O", "alpha"), pivot(1, 2, "A"), pivot(2, 3, "B"),
            slide(0, 3, "O B", "x0", "x"), pivot(3, 4, "B", "phi"), joint("roulement", 0, 4, "I"),
        ],
        start={"x": 0.5},
        expect=[
            "phi_dot = r*alpha_dot*sin(alpha)/R*(1 + r*cos(alpha)/sqrt(L^2 - (r*sin(alpha))^2))"
        ],
    ),
    "ball_bearing": mechanism(
        {"a": 0.02, "b": 0.03}, {"I": "O + a*x2", "J": "O + b*x2", "C": "O + (a + b)/2*x2"},
        [
            pivot(0, 1, "O", "alpha"), pivot(0, 2, "O", "cage"), pivot(2, 3, "C"),
            joint("roulement", 1, 3, "I"), joint("roulement", 0, 3, "J"),
        ],
        expect=["cage_dot = a*alpha_dot/(a + b)"],
    ),
    "millstone": mechanism(
        {"R": 0.5, "r": 0.2}, {"C": "O + R*x1", "I": "C - r*z0"},
        [pivot(0, 1, "O", "alpha"), pivot(1, 2, "C", "phi", "x1"), joint("roulement", 0, 2, "I")],
        expect=["phi_dot = -R*alpha_dot/r", "Omega(2/0) = alpha_dot*(z0 - R/r*x1)"],
    ),
    "spherical_four_bar": mechanism(
        {"a": 0.3, "b": 1.0, "c": 0.9, "d": 1.1}, {},
        [
            pivot(0, 1, "O", "alpha"), pivot(1, 2, "O", axis="z1p", **{"from": "1p"}),
            pivot(2, 3, "O", axis="z2p", **{"from": "2p", "to": "3p"}),
            pivot(0, 3, "O", "gamma", "z0p", **{"from": "0p"}),
        ],
        bases=tilted("0p", 0, "y0", "d") | tilted("1p", 1, "y1", "a")
        | tilted("2p", 2, "y2", "b") | tilted("3p", 3, "y3", "c"),
        start={"gamma": 2}, expect=["z1p.z3p - cos(b) = 0"],
    ),
    "gear_then_rod": mechanism(
        {"r": 0.1, "L": 0.4, "d": 0.2, "Z1": 20, "Z2": 60},
        {"C": "O - d*x0", "A": "O + r*x1", "B": "A + L*x2"},
        [
            pivot(0, 4, "C", "alpha"), joint("gear", 4, 1, teeth=["Z1", "Z2"]), pivot(0, 1, "O"),
            pivot(1, 2, "A", "beta", **ABSOLUTE), pivot(2, 3, "B"), slide(0, 3, "O B", "x0", "x"),
        ],
        start={"x": 0.5},
        expect=["x = r*cos(Z1*alpha/Z2) + sqrt(L^2 - r^2*sin(Z1*alpha/Z2)^2)"],
    ),
}  # fmt: skip
