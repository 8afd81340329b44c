"""The vectors, functions and units of a statement, and the suggestions for what is unknown."""

import math

import numpy as np
import pytest

import mechsolve
from mechsolve.messages.errors import closest
from support.paper import close
from support.running import result, run, written

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")

ARM = """\
parameters: {L: 0.5}
solids: [S0, S1, S2]
bases: {0': {from: S0, axis: z, angle: 30°}}
points: {O: origin, A: O + L x1, B: A + L x2}
joints:
  - {type: pivot, solids: [S0, S1], at: O, axis: z01, angle: q, actuator: C}
  - {type: pivot, solids: [S1, S2], at: A, axis: y12, angle: p, actuator: D}
"""


@pytest.fixture
def arm(tmp_path):
    return written(tmp_path, ARM)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("OA.x", 0.5 * math.cos(0.3)),
        ("OA.j", 0.5 * math.sin(0.3)),
        ("AB.k", -0.5 * math.sin(0.2)),
        ("x1.x0'", math.cos(0.3 - math.pi / 6)),
        ("y12.y", math.cos(0.3)),
        ("V(A,1/0).y1", 0.5 * 2),
    ],
)
def test_vectors_are_read_as_statements_write_them(arm, text, expected):
    close(mechsolve.load(arm).value(text, {"q": 0.3, "p": 0.2, "q_dot": 2}), expected)


def test_an_axis_that_two_bases_do_not_share_is_refused(arm, tmp_path):
    assert "their x axes differ" in run("eval", arm, "OA.x01").stderr
    wrong = run("info", written(tmp_path, ARM.replace("L x2", "L x12"), "wrong"))
    assert wrong.code == 2
    assert "`x12` stands for an axis that S1 and S2 share" in wrong.stderr


def test_a_declared_name_wins_over_a_vector_a_function_and_a_unit(tmp_path):
    text = ARM.replace("{L: 0.5}", "{L: 0.5, k: 3, mod: 2, psi: 5, a: 2 psi}")
    close(mechsolve.load(written(tmp_path, text)).value("k*mod(1 + 1) + a"), 22)


FUNCTIONS = {
    "cot(q + 1)": lambda q: 1 / np.tan(q + 1),
    "sinh(q)": np.sinh,
    "cosh(2 q)": lambda q: np.cosh(2 * q),
    "tanh(q)": np.tanh,
    "q*floor(q)": lambda q: q * np.floor(q),
    "mod(q, 2)^2": lambda q: (q % 2) ** 2,
    "mod(7, q)": lambda q: 7 % q,
}


@pytest.mark.parametrize("text", FUNCTIONS)
def test_a_function_has_its_value_and_its_derivative_in_each_form(tmp_path, text):
    path = written(tmp_path, ARM + f"constraints: ['p = {text}']\n")
    arm, function, q = mechsolve.load(path), FUNCTIONS[text], np.array([-2.7, 0.4, 3.3])
    close(arm.value(text, {"q": q}), function(q))
    slope = (function(q + 1e-6) - function(q - 1e-6)) / 2e-6
    close(arm.value("p_dot", {"q": q, "q_dot": 1}), slope, 1e-6)
    space = {}
    exec(run("law", path, "--output", "p_dot", "--format", "python").stdout, space)
    close(space["p_dot"](q=q, q_dot=1), slope, 1e-6)
    formula = arm.formula(text).to_sympy()
    close(float(formula.subs(dict.fromkeys(formula.free_symbols, -2.7))), function(-2.7))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("12 in", 0.3048),
        ("3 ft", 0.9144),
        ("1 lb", 0.45359237),
        ("1 lbf", 4.4482216153),
        ("1 psi", 6894.757293),
        ("1 hp", 745.6998716),
        ("1 lbf.ft", 1.3558179483),
    ],
)
def test_customary_units(arm, text, expected):
    assert mechsolve.load(arm).value(text) == pytest.approx(expected, rel=1e-9)


def test_a_unit_vector_alone_is_one_newton(tmp_path):
    path = written(tmp_path, ARM + "loads: [{solid: S1, at: A, force: -y0}]\n")
    close(result("eval", path, "C", "--at", "q=0")["value"], 0.5)


@pytest.mark.parametrize(
    ("lines", "noted"),
    [
        ("start: {q_dot: 50 Hz}", True),
        ("motion: {q: f*t}", True),
        ("motion: {q: sin(f*t)}", True),
        ("motion: {q: 2*pi*f*t}", False),
        ("start: {q_dot: 50 tr/s}", False),
    ],
)
def test_hertz_as_an_angular_rate_get_a_note(tmp_path, lines, noted):
    path = written(tmp_path, ARM.replace("{L: 0.5}", "{L: 0.5, f: 50 Hz}") + lines)
    assert ("1 Hz is read as 1 rad/s" in run("eval", path, "q_dot").stderr) == noted


def test_hertz_on_the_command_line_get_the_note(arm):
    assert "write `tr/s`" in run("eval", arm, "q_dot", "--at", "q_dot=50Hz").stderr


@pytest.mark.parametrize(
    ("word", "known", "likely"),
    [
        ("y", ["y5", "x5"], None),
        ("friction", ["from", "to", "actuator"], None),
        ("lbf", ["L", "l"], None),
        ("L3", ["L1", "L2"], None),
        ("theta3", ["theta1", "theta2"], None),
        ("thetta", ["theta", "beta"], "theta"),
        ("axsi", ["axis", "at"], "axis"),
        ("l", ["L", "R"], "L"),
    ],
)
def test_a_name_is_only_suggested_when_it_is_likely(word, known, likely):
    assert closest(word, known) == likely


def test_an_axis_may_share_its_letter_with_a_distance(tmp_path):
    slide = """\
parameters: {c: 3}
solids: [0, 1]
points: {O: origin}
joints: [{type: glissière, solids: [0, 1], at: [O, A], axis: -x, distance: x}]
"""
    close(result("eval", written(tmp_path, slide), "OA", "--at", "x=2")["value"], [-2, 0, 0])
    spring = written(tmp_path, slide + "loads: [{solid: 1, at: A, force: -c*x}]")
    assert "the ground's vector is `x0`" in run("info", spring).stderr
