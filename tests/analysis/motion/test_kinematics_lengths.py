"""Results are about as short as a teacher writes them, counting names and numbers."""

import re

import pytest

from support.mappings import ABSOLUTE, joint, mechanism, pivot, slide
from support.paper import length
from support.running import MECHANISMS, bundled, result, run, written

SIZES = dict.fromkeys(["a", "b", "c", "h"], 0.3) | {"gamma": 0.4}
RATE = re.compile(r"(V|A|Omega)\([^()]*\) = (?!.*[VA]\()")

CHAINS = {
    "crane": (
        {"A": "O + h*z0"},
        [pivot(0, 1, "O", "psi"), slide(1, 2, "A B", "x1", "r"), slide(2, 3, "B E", "-z2", "l")],
        "V(E,3/0) = r_dot*x1 + r*psi_dot*y1 - l_dot*z0",
        "A(E,3/0) = (r_ddot - r*psi_dot^2)*x1 + (r*psi_ddot + 2*r_dot*psi_dot)*y1 - l_ddot*z0",
    ),
    "polar robot": (
        {"A": "O + h*z0"},
        [pivot(0, 1, "O", "p"), pivot(1, 2, "A", "q", "y1"), slide(2, 3, "A E", "z2", "r")],
        "V(E,3/0) = r_dot*z2 + r*q_dot*x2 + r*p_dot*sin(q)*y1",
        "A(E,3/0) = (r_ddot - r*q_dot^2)*z2 + (r*q_ddot + 2*r_dot*q_dot)*x2 - r*p_dot^2*sin(q)*x1"
        " + ((r*p_ddot + 2*r_dot*p_dot)*sin(q) + 2*r*p_dot*q_dot*cos(q))*y1",
    ),
    "scara": (
        {"A": "O + h*z0 + a*x1", "B": "A + b*x2"},
        [pivot(0, 1, "O", "p"), pivot(1, 2, "A", "q", "z1"), slide(2, 3, "B E", "z2", "l")],
        "V(E,3/0) = a*p_dot*y1 + b*(p_dot + q_dot)*y2 + l_dot*z0",
        "A(E,3/0) = a*(p_ddot*y1 - p_dot^2*x1) + b*((p_ddot + q_ddot)*y2 - (p_dot + q_dot)^2*x2)"
        " + l_ddot*z0",
    ),
    "centrifuge": (
        {"A": "O + a*x1", "E": "A - b*z2"},
        [pivot(0, 1, "O", "p"), pivot(1, 2, "A", "q", "y1")],
        "V(E,2/0) = (a - b*sin(q))*p_dot*y1 - b*q_dot*x2",
        "A(E,2/0) = ((a - b*sin(q))*p_ddot - 2*b*p_dot*q_dot*cos(q))*y1"
        " - (a - b*sin(q))*p_dot^2*x1 - b*q_ddot*x2 + b*q_dot^2*z2",
    ),
    "pendulum on a cart": (
        {"E": "A - a*y2"},
        [slide(0, 1, "O A", "x0", "x"), pivot(1, 2, "A", "q")],
        "V(E,2/0) = x_dot*x0 + a*q_dot*x2",
        "A(E,2/0) = x_ddot*x0 + a*(q_ddot*x2 + q_dot^2*y2)",
    ),
    "excavator": (
        {"A": "O + c*x1 + h*z1", "B": "A + a*x2", "E": "B + b*x3"},
        [pivot(0, 1, "O", "p"), pivot(1, 2, "A", "q", "y1"), pivot(2, 3, "B", "r", "y2")],
        "V(E,3/0) = p_dot*(c + a*cos(q) + b*cos(q + r))*y1 - a*q_dot*z2 - b*(q_dot + r_dot)*z3",
        "A(E,3/0) = (c + a*cos(q) + b*cos(q + r))*(p_ddot*y1 - p_dot^2*x1)"
        " - 2*p_dot*(a*q_dot*sin(q) + b*(q_dot + r_dot)*sin(q + r))*y1"
        " - a*(q_ddot*z2 + q_dot^2*x2) - b*((q_ddot + r_ddot)*z3 + (q_dot + r_dot)^2*x3)",
    ),
    "triple pendulum": (
        {"A": "O + a*x1", "B": "A + b*x2", "E": "B + c*x3"},
        [pivot(0, 1, "O", "p"), pivot(1, 2, "A", "q", **ABSOLUTE), pivot(2, 3, "B", "r")],
        "V(E,3/0) = a*p_dot*y1 + b*q_dot*y2 + c*(q_dot + r_dot)*y3",
    ),
    "bent arm": (
        {"E": "A + a*x2 + b*y2"},
        [pivot(0, 1, "O", "p"), slide(1, 2, "O A", "x1", "r")],
        "V(E,2/0) = (r_dot - b*p_dot)*x1 + (r + a)*p_dot*y1",
        "A(E,2/0) = (r_ddot - b*p_ddot - (r + a)*p_dot^2)*x1"
        " + ((r + a)*p_ddot + 2*r_dot*p_dot - b*p_dot^2)*y1",
    ),
    "tilted ride": (
        {"A": "O + a*x1", "E": "A + b*x2"},
        [pivot(0, 1, "O", "p"), pivot(1, 2, "A", "q", "z1p", **{"from": "1p"})],
        "V(E,2/0) = (a + b*cos(q)*cos(gamma))*p_dot*y1 - b*p_dot*sin(q)*x1 + b*q_dot*y2",
    ),
    "ball pendulum": (
        {"E": "O + a*z1"},
        [joint("rotule", 0, 1, "O", angles=["p", "q", "r"])],
        "norm(V(E,1/0)) = a*sqrt(q_dot^2 + p_dot^2*sin(q)^2)",
    ),
    "screw": (
        {"E": "A + a*x1"},
        [joint("hélicoïdale", 0, 1, ["O", "A"], axis="z0", angle="q", pitch="h")],
        "V(E,1/0) = q_dot*(a*y1 + h/(2*pi)*z0)",
        "A(E,1/0) = q_ddot*(a*y1 + h/(2*pi)*z0) - a*q_dot^2*x1",
    ),
    "helicopter blade": (
        {"A": "G + h*z1", "B": "A + a*x2", "E": "B + b*x3"},
        [slide(0, 1, "O G", "x0", "x"), pivot(1, 2, "A", "p"), pivot(2, 3, "B", "q", "y2")],
        "V(E,3/0) = x_dot*x0 + (a + b*cos(q))*p_dot*y2 - b*q_dot*z3",
    ),
    "roll wrist": (
        {"A": "O + a*x1", "E": "A + b*x2 + c*y3"},
        [pivot(0, 1, "O", "p"), pivot(1, 2, "A", "q"), pivot(2, 3, "A", "r", "x2")],
        "V(E,3/0) = a*p_dot*y1 + (p_dot + q_dot)*(b*y2 - c*cos(r)*x2) + c*r_dot*z3",
    ),
}


def ratios(path, expected):
    sides = [line.split(" = ") for line in expected]
    return {
        left: length(result("eval", path, left)["formula"]) / length(right) for left, right in sides
    }


def rates_of(name):
    return [line for line in bundled(name).get("expect", ()) if RATE.match(line)]


OPEN = [
    path.stem for path in sorted(MECHANISMS.glob("*.yaml")) if "inputs" not in bundled(path.stem)
]


@pytest.mark.parametrize("name", list(filter(rates_of, OPEN)))
def test_bundled_chains(name):
    found = ratios(name, rates_of(name))
    assert max(found.values()) <= 1.25, found


@pytest.mark.parametrize("name", CHAINS)
def test_other_chains(tmp_path, name):
    points, joints, *expected = CHAINS[name]
    bases = {"1p": {"from": 1, "axis": "y1", "angle": "gamma"}} if name == "tilted ride" else {}
    path = written(tmp_path, mechanism(SIZES, points, joints, bases=bases, expect=expected))
    checked = run("check", path)
    assert checked.code == 0, checked
    found = ratios(path, expected)
    assert max(found.values()) <= 1.25, found
