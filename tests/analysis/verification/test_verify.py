"""`verify` accepts every right form, refuses the wrong ones, and says where they go wrong."""

from __future__ import annotations

import json
import math

import pytest

import mechsolve
from support.exercise_files import contents, exercise, expected
from support.running import bundled, run, written


def verdict(where, claim, *more):
    name, *options = where.split()
    outcome = run("verify", exercise(name), *options, claim, *more, "--json")
    assert outcome.code in (0, 1), outcome.stderr
    found = json.loads(outcome.stdout)
    assert found["holds"] is (outcome.code == 0)
    return found


pytestmark = pytest.mark.filterwarnings("ignore:not given")

FOREARM = "bras_2r --study forearm_only"
RIGHT = [
    ("eolienne", "V(D,2/1) = L*theta21_dot*(cos(theta21)*z0 - sin(theta21)*y1)"),
    ("eolienne", "L*theta21'*z2 = V(D,2/1)"),
    ("eolienne", "V(D,2/0) = cross(Omega(2/0), CD) + V(C,1/0)"),
    ("eolienne", "V(D,2/0) - V(D,1/0) - V(D,2/1) = 0"),
    ("eolienne", "norm(V(D,2/1)) = L*abs(theta21_dot)"),
    ("micromoteur", "x = L1*cos(alpha) + L2*cos(beta)"),
    ("micromoteur", "x = L1*cos(alpha) + L2*sqrt(1 - (L1/L2)^2*(1 - cos(2*alpha))/2)"),
    ("micromoteur", "x^2 - 2*L1*x*cos(alpha) = L2^2 - L1^2"),
    ("micromoteur", "x_dot = L1*alpha_dot*sin(beta - alpha)/cos(beta)"),
    ("micromoteur", "V(B,3/0) = L1*alpha_dot*y1 + L2*beta_dot*y2"),
    ("micromoteur", "mobility = 1"),
    ("maxpid", "lambda^2 = (c + b*cos(theta))^2 + (d - b*sin(theta))^2"),
    ("maxpid", "Cm*gamma_dot = m*g*L*cos(theta)*theta_dot"),
    ("train_epicycloidal", "theta3 = Z1/(2*(Z1 + Z2))*theta1"),
    ("sinusmatic", "beta = atan2(-sin(alpha)*cos(gamma), sin(gamma))"),
    ("parallelogramme", "V(B,2/0) = b*alpha_dot*y3"),
    ("triade", "V(C,3/0) = r*alpha_dot*y1 + l2*beta_dot*y2 + w*phi_dot*y3"),
    ("jansen", "norm(BD) = e"),
    (
        "ericc3 --study level",
        "theta32_dot*cos(theta43) = -theta21_dot*(cos(theta43) + cos(theta21))",
    ),
    (FOREARM, "CB = l2*((3*mA + mBA)*l2*phi_ddot/3 + (2*mA + mBA)*g*x2.x0/2)"),
]

# Mistakes of the kind that published corrections contain, with what the hints must say.
WRONG = [
    ("micromoteur", "x = L1*cos(alpha) + sqrt(L2^2 + (L1*sin(alpha))^2)", "the sign of this term"),
    ("micromoteur", "x = L1*cos(alpha) - sqrt(L2^2 - (L1*sin(alpha))^2)", "the other assembly"),
    (
        "eolienne",
        "A(D,2/0) = (2*L*theta10_dot*theta21_dot*sin(theta21) - R*theta10_dot^2"
        " + L*theta10_ddot*cos(theta21))*x1 + (R*theta10_ddot - L*theta10_dot^2*cos(theta21))*y1"
        " - L*theta21_dot^2*y2 - L*theta21_ddot*z2",
        "right only when theta10_ddot = 0 and theta21_ddot = 0",
    ),
    ("ericc3", "V(E,3/2) = theta32_dot*((L4 + L5)*y4 + L2*y3)", "this file's values only"),
    ("ericc3", "V(E,4/3) = theta43_dot*(L4 + L5)*y5", "right only when theta54 = 0"),
    (
        "maxpid",
        "theta_dot = -2*lambda*p*gamma_dot/(2*pi)/sqrt(1 - (lambda^2 - a^2 - b^2)^2)",
        "not homogeneous",
    ),
    ("maxpid", "Cm = -p*L*m*g*cos(theta)/(b*sin(theta + alpha - beta))", "factor of 2*pi"),
    (
        FOREARM,
        "CB = l2^2*(mA^2 + mBA/3)*phi_ddot + g*l2*(mA + mBA/2)*cos(phi)",
        "not homogeneous: kg^2 added to kg",
    ),
    (
        FOREARM,
        "CB = l2^2*(mA + mBA/3)*phi_ddot - g*l2*(mA + mBA/2)*cos(phi)",
        "the sign of this term",
    ),
    ("came", "V(I,2/1) = R*theta_dot*x0", "along x0"),
    ("eolienne", "V(D,2/1) = -L*theta21_dot*z2", "the sign of the whole"),
    ("eolienne", "norm(V(D,2/1)) = L*theta21_dot", "absolute value"),
    ("eolienne", "V(D,2/0) = R*theta10_dot*y1 + L*theta21_dot*z2", "along x1"),
    (
        "eolienne",
        "A(D,2/0) = A(D,2/1) + A(D,1/0) + cross(Omega(1/0), V(D,2/1))",
        "factor of 2 is missing",
    ),
    ("micromoteur", "x = L1*cos(alpha) + L2 - L1^2*sin(alpha)^2/(2*L2)", "near the start"),
    ("micromoteur", "beta = pi + asin(L1*sin(alpha)/L2)", "the other assembly"),
    ("maxpid", "gamma = 2*pi/p*(lambda - lambda0) + 2*pi", "should not be there"),
    ("train_epicycloidal", "theta3 = theta1/5", "this file's values only"),
    ("sinusmatic", "beta = -atan(sin(alpha))", "this file's values only"),
    ("triade", "V(C,3/0) = l5*gamma_dot*y4", "l4 in place of"),
    (
        "quatre_barres",
        "gamma_dot = alpha_dot*a*sin(alpha - beta)/(b*sin(gamma - beta))",
        "c in place of",
    ),
    ("reducer", "F(1->2).x0 = (Cr - J2*theta2_ddot)/R2*tan(phi)", ""),
    ("micromoteur", "x = sqrt(-L1^2)", ""),
    ("micromoteur", "mobility = 2", ""),
]


@pytest.mark.parametrize(("where", "claim"), RIGHT)
def test_a_right_form_is_accepted(where, claim):
    assert verdict(where, claim)["holds"]


@pytest.mark.parametrize(("where", "claim", "hint"), WRONG)
def test_a_mistake_is_refused_and_named(where, claim, hint):
    found = verdict(where, claim)
    assert not found["holds"]
    assert hint in "\n".join(found["hints"])


@pytest.mark.parametrize(("where", "claim"), [case[:2] for case in WRONG[:10]])
def test_the_state_given_shows_the_difference(where, claim):
    found = verdict(where, claim)
    name, *options = where.split()
    state = dict(found["state"])
    changed = {key: state.pop(key) for key in contents(name)["parameters"] if key in state}
    mechanism = mechsolve.load(name, *options[1:], parameters=changed)
    left, right = claim.split(" = ")
    assert found["left"] != pytest.approx(found["right"], rel=1e-4)
    assert mechanism.value(left, state) == pytest.approx(found["left"])
    if "^2)^2" not in right and "mA^2" not in right:  # `value` refuses what is not homogeneous
        assert mechanism.value(right, state) == pytest.approx(found["right"])


LAWS = [
    *((name, f"{left} = {right}") for name, left, right in expected()[::5] if right != "0"),
    *(case for case in RIGHT if not case[1].endswith(("= 0", "= 1"))),
]


@pytest.mark.parametrize(("where", "claim"), LAWS)
def test_an_error_of_a_thousandth_is_caught(where, claim):
    left, right = claim.split(" = ")
    assert verdict(where, claim)["holds"]
    assert not verdict(where, f"{left} = 1.001*({right})")["holds"]


def test_an_error_of_a_thousandth_is_caught_in_a_small_term():
    claim = "C = (J + {}*m*(p/(2*pi))^2)*theta_ddot - m*g*p/(2*pi)"
    assert [verdict("jack", claim.format(k))["holds"] for k in (1, 1.001)] == [True, False]


def test_it_says_whether_it_proved_or_tested():
    assert verdict("eolienne", "V(D,2/1) = L*theta21_dot*z2")["method"] == "proved"
    assert verdict("ericc3 --study level", "AE.y1 = L/2 + L*sin(-20 deg)")["method"] == "tested"


def test_the_verdict_is_the_same_each_time():
    claim = "V(I,2/1) = R*theta_dot*x0"
    assert verdict("came", claim) == verdict("came", claim)


def test_the_hints_are_translated():
    claim = "x = L1*cos(alpha) - sqrt(L2^2 - (L1*sin(alpha))^2)"
    assert "autre assemblage" in run("verify", "micromoteur", claim, "--lang", "fr").stdout


def test_the_other_assembly_is_right_for_a_file_that_starts_there(tmp_path):
    path = written(tmp_path, contents("micromoteur") | {"start": {"x": "-25 mm"}})
    claim = "x = L1*cos(alpha) {} sqrt(L2^2 - (L1*sin(alpha))^2)"
    assert [run("verify", path, claim.format(sign)).code for sign in "-+"] == [0, 1]


def test_a_mechanism_that_moves_only_for_special_dimensions(tmp_path):
    """Three parallel cranks, whose lengths are separate parameters."""
    file = contents("parallelogramme")
    file["parameters"] |= {"b4": "80 mm", "e": "90 mm"}
    file["solids"][4] = "troisième manivelle"
    file["points"] |= {"D": "O + e*x0", "E": ["A + e*x2", "D + b4*x4"]}
    file["joints"] += [
        {"type": "pivot", "solids": [0, 4], "at": "D", "axis": "z0", "angle": "delta"},
        {"type": "pivot", "solids": [4, 2], "at": "E", "axis": "z0"},
    ]
    file["start"]["delta"] = "60 deg"
    path = written(tmp_path, file)
    lengths = ("b", "b4", "1.001*b", "80 mm", "8/9*e")
    codes = [run("verify", path, f"V(E,2/0) = {each}*alpha_dot*y1").code for each in lengths]
    assert codes == [0, 0, 1, 1, 1]


def test_a_bennett_linkage(tmp_path):
    """Four skew hinges, which close only because of a relation between lengths and twists."""
    turned = ("ta", "tb", "ta")
    file = {
        "parameters": {"a": 0.1, "ta": "30 deg", "tb": "70 deg", "b": "a*sin(tb)/sin(ta)"},
        "solids": [0, 1, 2, 3],
        "bases": {
            f"{i}p": {"from": i, "axis": f"x{i}", "angle": angle}
            for i, angle in enumerate(("-tb", *turned))
        },
        "points": {"A": "origin", "B": "A + a*x1", "C": "B + b*x2", "D": ["C + a*x3", "A - b*x0"]},
        "joints": [
            {"type": "pivot", "solids": [0, 1], "at": "A", "axis": "z0", "angle": "q1"},
            {
                "type": "pivot",
                "solids": [1, 2],
                "at": "B",
                "axis": "z1p",
                "from": "1p",
                "angle": "q2",
            },
            {
                "type": "pivot",
                "solids": [2, 3],
                "at": "C",
                "axis": "z2p",
                "from": "2p",
                "angle": "q3",
            },
            {"type": "pivot", "solids": [3, 0], "at": "D", "axis": "z3p", "from": "3p", "to": "0p"},
        ],
        "inputs": ["q1"],
        "start": {"q1": 1.5, "q2": 2 * math.atan(2.24 / math.tan(0.75)), "q3": -1.5},
    }
    path = written(tmp_path, file)
    law = "tan(q1/2)*tan(q2/2) = {}*sin((tb + ta)/2)/sin((tb - ta)/2)"
    assert [run("verify", path, law.format(k)).code for k in (1, 1.001)] == [0, 1]


def test_parameters_left_empty_are_no_obstacle(tmp_path):
    path = written(tmp_path, contents("came") | {"parameters": {"e": None, "R": None}})
    codes = [run("verify", path, f"lambda = R + e*{f}(theta)").code for f in ("sin", "cos")]
    assert codes == [0, 1]


@pytest.mark.parametrize(
    ("name", "claim", "code"),
    [
        ("micromoteur", "x", 2),
        ("micromoteur", "x = x0", 2),
        ("micromoteur", "x = L3", 2),
        ("maxpid", "F(0->4).z0 = 0", 3),
        ("sinusmatic", "Omega(2/0) = 0", 3),
    ],
)
def test_no_verdict_is_given_on_what_has_no_meaning(name, claim, code):
    outcome = run("verify", name, claim)
    assert (outcome.code, outcome.stdout) == (code, "")


def test_check_is_as_strict(tmp_path):
    claim = "V(E,3/2) = theta32_dot*((L4 + L5)*y4 + L2*y3)"
    outcome = run("check", written(tmp_path, contents("ericc3") | {"expect": [claim]}))
    assert outcome.code == 1
    assert "this file's values only" in outcome.stdout + outcome.stderr


@pytest.mark.parametrize(("root", "code"), [("+ sqrt", 0), ("- sqrt", 0), ("+ 2*sqrt", 1)])
def test_with_empty_dimensions_any_assembly_will_do(tmp_path, root, code):
    engine = bundled("micromoteur") | {"parameters": {"L1": None, "L2": None}}
    claim = f"x = L1*cos(alpha) {root}(L2^2 - (L1*sin(alpha))^2)"
    assert run("verify", written(tmp_path, engine), claim).code == code
