"""Literal laws, against those found on paper and against numeric sweeps."""

import random

import numpy as np
import pytest

import mechsolve
from support.linkages import FAMILIES, drawn
from support.mappings import four_bar, shuffled, slider_crank
from support.paper import assert_short, close, evaluated, law_value, wrapped
from support.running import as_json, bundled, result, run, written
from support.unusual_linkages import UNUSUAL

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
ALPHA = np.linspace(0.05, 12.5, 41)


def numbers(arm, described):
    return {name: arm.value(name) for name in described["parameters"]}


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("family", FAMILIES)
def test_literal_laws_agree_with_numbers_over_two_turns(tmp_path, family, seed):
    described = drawn(family, seed)
    path = written(tmp_path, described)
    arm = mechsolve.load(path)
    state = {
        name + rate: value
        for name in arm.inputs
        for rate, value in (("", 0.7), ("_dot", 1.7), ("_ddot", -0.9))
    } | {"alpha": ALPHA}
    names = numbers(arm, described) | state
    laws = as_json("law", path)["results"]
    assert laws
    for law in laws:
        close(wrapped(law_value(law, names) - arm.value(law["name"], state)), 0, 1e-7)
    output = laws[-1]["name"] + ("_ddot" if seed else "_dot")
    close(law_value(result("law", path, "--output", output), names), arm.value(output, state), 1e-6)


ON_PAPER = {family.__name__: drawn(family, 2) for family in FAMILIES} | UNUSUAL


@pytest.mark.parametrize("name", ON_PAPER)
def test_the_laws_on_paper_hold_and_are_not_much_shorter(tmp_path, name):
    described = {"inputs": ["alpha"]} | ON_PAPER[name]
    path = written(tmp_path, described)
    checked = run("check", path)
    assert checked.code == 0, checked
    for output, paper in (line.split(" = ") for line in described["expect"]):
        if output.isidentifier() or output.startswith(("OG", "V(", "Omega(")):
            assert_short(result("law", path, "--output", output), paper)


def test_a_shaft_on_two_bearings_neither_tilts_nor_slides():
    assert [law["formula"] for law in as_json("law", "arbre_deux_paliers")["results"]] == ["0"] * 3


@pytest.mark.parametrize(
    ("name", "output", "options"),
    [
        ("maxpid", "lambda", ""),
        ("maxpid", "theta", ""),
        ("maxpid", "gamma", "--input theta"),
        ("micromoteur", "x", ""),
        ("quatre_barres", "gamma", ""),
        ("came", "lambda", ""),
        ("came", "V(I,2/1)", ""),
        ("roues_de_friction", "theta_s_dot", ""),
        ("train_epicycloidal", "theta3_dot", ""),
        ("engrenage", "theta2", ""),
        ("courroie", "theta2", ""),
        ("pignon_cremaillere", "x", ""),
        ("bras_2r", "phi", "--study vertical"),
        ("bras_2r", "V(A,2/0)", "--study horizontal"),
        ("ericc3", "V(E,5/0)", "--study horizontal"),
        ("ericc3", "theta21_dot", "--study constant_speed"),
    ],
)
def test_bundled_laws_are_true_and_short(name, output, options):
    described = bundled(name)
    if "--study" in options:
        described = described["studies"][options.split()[1]]
    paper = next(line for line in described["expect"] if line.startswith(f"{output} = "))
    law = result("law", name, "--output", output, *options.split())
    assert_short(law, paper.split(" = ")[1])
    assert run("verify", name, f"{output} = {law['formula']}", *options.split()).code == 0


@pytest.mark.parametrize(
    ("asked", "formula"),
    [
        ("parallelogramme --output gamma", "alpha"),
        ("parallelogramme --output beta", "0"),
        ("ericc3 --study horizontal --output theta32", "-2*theta21"),
        ("ericc3 --study horizontal --output theta43_dot", "theta21_dot"),
        ("bras_2r --study horizontal --output phi", "-omega*t"),
        ("micromoteur --set L2=L1 --output x", "2*L1*cos(alpha)"),
    ],
)
def test_special_dimensions_give_the_special_law(asked, formula):
    assert result("law", *asked.split())["formula"] == formula


@pytest.mark.parametrize(
    ("name", "driven", "low", "high"),
    [
        ("sinusmatic", "alpha", -7, 7),
        ("jansen", "theta", 0, 7),
        ("maxpid", "theta", -0.3, 1.5),
        ("maxpid", "lambda", 0.08, 0.18),
        ("maxpid", "beta", 0.1, 0.6),
        ("quatre_barres", "beta", 0.6, 1.05),
        ("croix_de_malte", "alpha", -9, 9),
    ],
)
def test_laws_for_whichever_variable_is_driven(tmp_path, name, driven, low, high):
    described = shuffled(bundled(name), random.Random(3))
    path = written(tmp_path, described)
    arm, state = mechsolve.load(path, inputs=[driven]), {driven: np.linspace(low, high, 23)}
    outputs = ["--output", "OF.y0"] if name == "jansen" else []
    laws = as_json("law", path, "--input", driven, *outputs)["results"]
    assert laws
    for law in laws:
        names = numbers(arm, described) | state
        valid = np.ones(23, bool)
        if name == "croix_de_malte":
            for condition in law.get("valid_when", ()):
                valid &= evaluated(condition, names)
        assert valid.any()
        close(wrapped(law_value(law, names) - arm.value(law["name"], state))[valid], 0, 1e-7)


def test_all_branches_are_the_two_assemblies(tmp_path):
    path = written(tmp_path, slider_crank(0.1, 0.4, 0.05, x=-0.3))
    laws = as_json("law", path, "--output", "x", "--all-branches")["results"]
    names = {"r": 0.1, "L": 0.4, "e": 0.05, "alpha": ALPHA}
    reach = np.sqrt(0.4**2 - (0.05 - 0.1 * np.sin(ALPHA)) ** 2)
    expected = [0.1 * np.cos(ALPHA) + side * reach for side in (-1, 1)]
    close([law_value(law, names) for law in laws], expected)


def test_valid_when_is_where_the_linkage_assembles(tmp_path):
    path = written(tmp_path, four_bar(0.3, 0.25, 0.2, 0.4, beta=1, gamma=2))
    law = result("law", path, "--output", "gamma")
    names = {"a": 0.3, "b": 0.25, "c": 0.2, "d": 0.4, "alpha": ALPHA}
    valid = np.all([evaluated(condition, names) for condition in law["valid_when"]], axis=0)
    assert list(valid) == list(np.abs(0.3 * np.exp(1j * ALPHA) - 0.4) <= 0.45)


def test_with_a_parameter_left_empty_every_branch_comes(tmp_path):
    described = slider_crank(0.1, None, 0.05)
    path = written(tmp_path, described)
    assert len(as_json("law", path, "--output", "x")["results"]) == 2
    refused = run("sweep", path)
    assert refused.code == 2
    assert "no value for L" in refused.stderr


def test_without_a_closed_form_the_equations_left_hold():
    law = result("law", "triade", "--output", "phi", "--at", "alpha=1")
    assert law["formula"] is None
    arm, state = mechsolve.load("triade"), {"alpha": ALPHA}
    close(law["value"], arm.value("phi", {"alpha": 1}))
    assert law["implicit"]
    for equation in law["implicit"]:
        close(*(arm.value(side, state) for side in equation.split(" = ")))
    assert "no closed form" in run("law", "triade", "--output", "phi").stdout


@pytest.mark.parametrize("seed", range(20, 32))
def test_any_four_bar_or_slider_crank_keeps_its_branch_over_its_whole_reach(tmp_path, seed):
    rng = random.Random(seed)
    start = {"alpha": rng.uniform(-3, 3), "beta": rng.uniform(-3, 3)}
    a, b, d = (rng.uniform(0.1, 1) for _ in range(3))
    end = complex(a * np.exp(1j * start["alpha"]) + b * np.exp(1j * start["beta"]))
    if seed % 2:
        start["gamma"] = float(np.angle(end - d))
        described = four_bar(a, b, abs(end - d), d, **start)
    else:
        start["x"] = end.real
        described = slider_crank(a, b, end.imag, **start)
    path, driven = written(tmp_path, shuffled(described, rng)), rng.choice(list(start))
    others = [name for name in start if name != driven]
    arm = mechsolve.load(path, inputs=[driven])
    table = arm.sweep(driven, start[driven] - 7, start[driven] + 7, 2001, others)
    close([table[name][1000] for name in start], list(start.values()), 1e-7)
    reached = table["status"] == "ok"
    assert set(np.diff(np.flatnonzero(reached))) == {1}
    rows = {name: table[name][reached] for name in start}
    far = d + abs(end - d) * np.exp(1j * rows["gamma"]) if seed % 2 else rows["x"] + 1j * end.imag
    close(a * np.exp(1j * rows["alpha"]) + b * np.exp(1j * rows["beta"]), far)
    for law in as_json("law", path, "--input", driven)["results"]:
        found = law_value(law, described["parameters"] | {driven: rows[driven]})
        close(wrapped(found - rows[law["name"]]), 0, 1e-6)


def test_laws_that_only_merge_together_are_substituted_together(tmp_path):
    scissors = """\
parameters: {L: 0.6 m}
plane: xy
solids: [0, 1, 2]
points: [OC = L x1, AC = L x2, CD = L x2, OA = x x0]
joints:
  - {type: pivot, solids: [0, 1], axis: (O, z0), angle: alpha}
  - {type: pivot, solids: [1, 2], axis: (C, z0), angle: beta, from: 0}
  - {type: pion-rainure, solids: [0, 2], at: [O, A], normal: z0, axis: x0, distance: x}
start: {alpha: 30 deg, beta: 150 deg}
"""
    found = result("law", written(tmp_path, scissors), "--input", "x", "--output", "OD.y0")
    assert found["formula"] == "sqrt(4*L^2 - x^2)"
