"""`check`, `examples`, `new`, the formats of a result, and what start-up imports."""

import os
import subprocess
import sys

import numpy as np
import pytest

import mechsolve
from support.paper import close
from support.running import MECHANISMS, as_json, bundled, result, run, written

NAMES = sorted(path.stem for path in MECHANISMS.glob("*.yaml"))


@pytest.mark.parametrize("name", NAMES)
def test_every_bundled_mechanism_meets_its_expectations(name):
    outcome = run("check", MECHANISMS / f"{name}.yaml")
    assert outcome.code == 0, outcome
    assert bundled(name)["expect"]


@pytest.mark.parametrize(
    ("name", "claim"),
    [
        ("ericc3", "AC = L2*(x2 + x3)"),  # L2 and L3 happen to be equal
        ("nacelle", "A(B,2/0) = -lambda*theta_dot^2*x1 + 2*lambda_dot*theta_dot*y1"),
        ("micromoteur", "x = L1 + L2"),  # true at the start
        ("micromoteur", "x = L1*cos(alpha) - sqrt(L2^2 - (L1*sin(alpha))^2)"),
        ("engrenage", "theta2 = -0.4*theta1"),
        ("came", "V(I/1) = V(I,1/0)"),
        ("croix_de_malte", "tan(beta) = -k*sin(alpha)/(1 - k*cos(alpha))"),
        ("axe_trapeze", "x_dot = v"),
        ("maxpid", "hyperstatism = 3"),
    ],
)
def test_check_refuses_a_claim_that_only_holds_by_chance(tmp_path, name, claim):
    assert run("check", written(tmp_path, bundled(name) | {"expect": [claim]})).code == 1


def test_check_reads_the_studies(tmp_path):
    described = bundled("robot_2r") | {"studies": {"wrong": {"expect": ["OB = L1*x1"]}}}
    outcome = run("check", written(tmp_path, described))
    assert (outcome.code, "wrong" in outcome.stdout) == (1, True)


def test_examples_lists_and_prints_the_bundled_files():
    assert [line.split()[0] for line in run("examples").stdout.splitlines()] == NAMES
    assert run("examples", "came").stdout == (MECHANISMS / "came.yaml").read_text(encoding="utf-8")
    assert "did you mean `ericc3`" in run("examples", "eric3").stderr


def test_new_writes_a_file_that_works_and_overwrites_none(tmp_path):
    path = tmp_path / "mine.yaml"
    assert [run(command, path).code for command in ("new", "check", "sweep")] == [0, 0, 0]
    path.write_text("mine")
    assert (run("new", path).code, path.read_text()) == (2, "mine")


def test_json_gives_the_formula_and_its_value():
    found = result("eval", "eolienne", "V(D,2/1)")
    close(found.pop("value"), [0, 0, 47 * 2 * np.pi])
    assert found == {"name": "V(D,2/1)", "formula": "L*theta21_dot*z2", "unit": "m/s"}


def test_a_value_comes_only_when_asked_for_and_follows_set():
    assert result("velocity", "robot_2r", "--point", "A")["value"] is None
    asked = ("--point", "A", "--norm", "--at", "theta1_dot=-30tr/min", "--set", "L1=2m")
    close(result("velocity", "robot_2r", *asked)["value"], 2 * np.pi)


def test_an_input_left_out_is_zero_and_a_note_says_so():
    outcome = run("velocity", "robot_2r", "--point", "B", "--at", "theta1_dot=1")
    assert "theta2_dot" in outcome.stderr
    assert not run("velocity", "robot_2r", "--point", "A", "--at", "theta1_dot=1").stderr


def test_solid_and_ref_choose_the_motion():
    asked = ("velocity", "nacelle", "--point", "B")
    assert result(*asked, "--solid", 1)["formula"] == "lambda*theta_dot*y1"
    assert result(*asked, "--ref", 1)["formula"] == "lambda_dot*x1"


def test_a_long_result_is_set_one_term_a_line():
    lines = run("velocity", "ericc3", "--point", "E").stdout.splitlines()
    assert (len(lines), lines[0]) == (4, "V(E,5/0) = L₂ θ̇₂₁ y₂")


@pytest.mark.parametrize(
    ("asked", "text"),
    [
        ("acceleration ericc3 --point E", "A(E,5/0)"),
        ("acceleration nacelle --point B --basis 1", "A(B,2/0)"),
        ("velocity gyroscope --point P --norm", "norm(V(P,3/0))"),
        ("velocity trottoir_roulant --point G", "V(G,2/0)"),
        ("law maxpid --output theta_dot", "theta_dot"),
        ("law jansen --output V(F,7/0)", "V(F,7/0)"),
        ("law came --output lambda", "lambda"),
        ("law axe_trapeze --output x", "x"),
        ("law croix_de_malte --output beta", "beta"),
    ],
)
def test_the_python_format_runs_on_arrays_and_gives_the_values(asked, text):
    outcome = run(*asked.split(), "--format", "python")
    space = {}
    exec(outcome.stdout, space)
    (function,) = (each for each in space.values() if hasattr(each, "__code__"))
    arm = mechsolve.load(asked.split()[1])
    state = {
        name + rate: np.array([0.1, 0.6, 1.3]) * (1 + index / 7) + shift
        for index, name in enumerate(arm.inputs)
        for shift, rate in enumerate(("",) if name == "t" else ("", "_dot", "_ddot"))
    }
    code = function.__code__
    names = [name.rstrip("_") for name in code.co_varnames[: code.co_argcount]]
    found = function(*(state[name] if name in state else arm.value(name) for name in names))
    close(found, arm.value(text, state, basis="1" if "--basis" in asked else None))


def test_eval_gives_one_result_a_formula():
    found = as_json("eval", "robot_2r", "L1 + L2", "x1.x2", "cross(x1, y1)")["results"]
    assert [each["formula"] for each in found[:2]] == ["L1 + L2", "cos(theta2)"]
    close(found[2]["value"], [0, 0, 1])


def python(*args, **environment):
    return subprocess.run(
        [sys.executable, *args], capture_output=True, check=True, env=os.environ | environment
    )


def test_help_imports_neither_sympy_nor_numpy():
    imports = python("-X", "importtime", "-m", "mechsolve", "--help").stderr.decode()
    modules = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "click" in modules
    assert not modules & {"sympy", "numpy"}


def test_an_ascii_terminal_gets_ascii():
    asked = ("-m", "mechsolve", "velocity", "robot_2r", "--point", "A")
    text = python(*asked, PYTHONIOENCODING="ascii").stdout.decode("ascii")
    assert text.strip() == "V(A,1/0) = L1*theta1_dot*y1"
