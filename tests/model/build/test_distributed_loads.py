"""Distributed loads on a beam between two supports, against the midpoint rule."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import mechsolve
from support.mappings import mechanism, pivot
from support.running import as_json, columns, run, written

BEAM = Path(__file__).parents[2] / "data" / "masses" / "beam_growing_load.yaml"


def beam(tmp_path, density, parameters="a: 1.2 m"):
    text = BEAM.read_text().replace("-q*s/L*y", f'"{density}"').partition("expect")[0]
    return written(tmp_path, text.replace("{L:", f"{{{parameters}, L:"))


def test_the_growing_load():
    assert run("check", BEAM).code == 0
    found = as_json("eval", BEAM, "Fq(1).y", "Cq(A,1).x", "Mq(B,A,1).z")["results"]
    assert [each["value"] for each in found] == pytest.approx([-3000, 2, 3000])
    assert "2*L" in found[1]["formula"]
    assert "resultant" in run("statics", BEAM, "--explain").stdout


@pytest.mark.parametrize(
    ("density", "function", "is_literal"),
    [
        ("(s/L)^3", lambda s: (s / 3) ** 3, True),
        ("sin(pi*s/L)", lambda s: np.sin(np.pi * s / 3), True),
        ("sin(s/a)^2*cos(s/L)", lambda s: np.sin(s / 1.2) ** 2 * np.cos(s / 3), None),
        ("s/L*exp(-s/a)", lambda s: s / 3 * np.exp(-s / 1.2), True),
        ("max(0, 1 - s/a)", lambda s: np.maximum(0, 1 - s / 1.2), True),
        ("step(s - a) + abs(s/L - 1/2)", lambda s: (s > 1.2) + abs(s / 3 - 0.5), True),
        ("sqrt(1 - (s/L)^2)", lambda s: np.sqrt(1 - (s / 3) ** 2), True),
        ("a/(a + s)", lambda s: 1.2 / (1.2 + s), True),
        ("exp(-(s/L)^2)", lambda s: np.exp(-((s / 3) ** 2)), True),
        ("exp(-(s/a)^2)", lambda s: np.exp(-((s / 1.2) ** 2)), False),
    ],
)
def test_the_supports_bear_the_integrals(tmp_path, density, function, is_literal):
    s = (np.arange(300_000) + 0.5) * 1e-5
    shares = [6000 * np.mean(function(s) * weight) for weight in (1 - s / 3, s / 3)]
    found = as_json("eval", beam(tmp_path, f"-q*({density})*y"), "YA01", "YB01")["results"]
    assert [each["value"] for each in found] == pytest.approx(shares, rel=1e-7)
    assert is_literal in (None, found[0]["formula"] is not None)


def test_a_drawing_may_give_its_components(tmp_path):
    path = written(tmp_path, BEAM.read_text().replace("-q*s/L*y", "[0, -q*s/L]"))
    assert run("check", path).code == 0


def test_a_piece_may_end_beyond_the_segment(tmp_path):
    path = beam(tmp_path, "-q*step(a - s)*y")
    asked = ("--vary", "a=-1:4", "--steps", 6, "--column", "Fq(1).y")
    total = next(v for k, v in columns(run("sweep", path, *asked).stdout).items() if "Fq" in k)
    assert total == pytest.approx([0, 0, -2000, -4000, -6000, -6000])


def test_a_load_may_follow_the_motion(tmp_path):
    drag = "-c*(V(O,1/0) + cross(Omega(1/0), u*x1)).y1*y1"
    described = mechanism(
        {"c": 2, "L": 3},
        {"A": "O + L*x1"},
        [pivot(0, 1, "O", "a") | {"actuator": "C"}],
        loads=[{"solid": 1, "along": ["O", "A"], "per_length": drag, "abscissa": "u"}],
        expect=["C = c*L^3/3*a_dot", "Cq(O,1) = 2*L/3*x1"],
    )
    assert run("check", written(tmp_path, described)).code == 0


@pytest.mark.parametrize(
    ("density", "parameters", "cause"),
    [
        ("-q*L/s*y", "a: 1", "no integral"),
        ("-q*s*y", "a: 1", "is expected"),
        ("-q*s/L*y", "s: 1 m", "abscissa"),
        ("-q*floor(s/L)*y", "a: 1", "can't be found"),
        ("Fq(1)/L", "a: 1", "is a result"),
    ],
)
def test_a_bad_load_is_refused(tmp_path, density, parameters, cause):
    outcome = run("statics", beam(tmp_path, density, parameters))
    assert outcome.code == 2
    assert cause in outcome.stderr


def test_the_shape_of_a_load_may_change_with_the_pose(tmp_path):
    density = "q*(cos(a*s/L) + max(0, 2*s/L*sin(a) - 1))*y0"
    described = mechanism(
        {"q": 1, "L": 1},
        {"A": "O + L*x1"},
        [pivot(0, 1, "O", "a")],
        loads=[{"solid": 1, "along": ["O", "A"], "per_length": density}],
    )
    arm, s = mechsolve.load(written(tmp_path, described)), (np.arange(100_000) + 0.5) * 1e-5
    for a in (0, 1e-9, 1, -1):
        total = np.mean(np.cos(a * s) + np.maximum(0, 2 * s * np.sin(a) - 1))
        assert arm.value("Fq(1).y0", {"a": a}) == pytest.approx(total, rel=1e-8)


def test_a_couple_acts_nowhere(tmp_path):
    assert run("eval", beam(tmp_path, "q*(2*s/L - 1)*y"), "Cq(A,1)").code == 3


def test_polynomials_and_sines_need_no_sympy(tmp_path):
    path = beam(tmp_path, "-q*(s/L + sin(pi*s/L)^2)*y")
    code = "import sys, mechsolve; mechsolve.load(sys.argv[1]); print('sympy' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code, path], text=True) == "False\n"
