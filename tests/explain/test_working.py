"""`--explain`: every line is a true equation, in the order a teacher writes them."""

from __future__ import annotations

import re
import shutil
import subprocess

import numpy as np
import pytest

from mechsolve.analysis.mechanics.efforts import at_rest
from mechsolve.cli import options
from mechsolve.language import tree as t
from mechsolve.language.plain_text import plain
from mechsolve.messages.catalogue import in_language
from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.results.answer import Step
from support.exercise_files import EXERCISES, contents, exercise
from support.running import as_json, run

LOADED = [
    *("maxpid", "bras_2r"),
    *sorted({path.stem for path in EXERCISES.glob("*.yaml")} - {"ball_ended_rod", "cardan"}),
]
CLOSED = [
    *("came", "jansen", "maxpid", "micromoteur", "parallelogramme", "quatre_barres"),
    *("roues_de_friction", "sinusmatic", "train_epicycloidal", "triade", "arbre_deux_paliers"),
    *("cam", "hoist", "jack", "reducer", "tipper", "wheel_on_slope"),
]
POINTS = [
    "eolienne --point D",
    "eolienne --point D --solid 1",
    "eolienne --point A --ref 2",
    "ericc3 --point E",
    "ericc3 --point E --solid 4 --ref 2",
    "turbine --point G",
    "came --point I",
    "came --point I --ref 1",
    "came --point I --solid 2 --ref 1",
    "micromoteur --point B --solid 2",
    "micromoteur --point A --ref 3",
    "tipper --point B --solid 3 --ref 2",
    "sinusmatic --point B --ref 4",
    "roues_de_friction --point I --solid 2 --ref 1",
    "train_epicycloidal --point O --solid 2",
    "polar_arm --point G",
    "gyroscope --point G",
    "wheel_on_slope --point I --solid 2",
    "jack --point A --ref 1",
]
SOME_OF_EACH = [
    *(
        f"{command} {point} --method {method}"
        for command in ("velocity", "acceleration")
        for point in ("turbine --point G", "came --point I --solid 2 --ref 1")
        for method in ("direct", "composition")
    ),
    *(f"law {name}" for name in ("maxpid", "triade", "roues_de_friction", "train_epicycloidal")),
    "law quatre_barres --output gamma_dot",
    *(f"statics {name}" for name in ("maxpid", "shaft", "bracket", "hoist")),
    *(f"dynamics {name}" for name in ("cart_pole", "reducer", "geneva", "wheel_on_slope")),
    "dynamics press --equivalent-inertia alpha",
]
INERTIAS = ["epicyclic theta3", "press alpha", "rocker alpha", "hoist h", "jack theta"]


def arguments(line: str) -> list:
    command, name, *more = line.split()
    return [command, exercise(name), *more, "--explain"]


@pytest.fixture
def working(monkeypatch):
    """The steps that a command shows, as objects: they name unknowns that formulas can't."""

    def steps(line: str) -> list[Step]:
        shown = []
        monkeypatch.setattr(options, "show", lambda answer, form: shown.append(answer))
        outcome = run(*arguments(line))
        assert outcome.code == 0, outcome.stderr
        return [step for result in shown[0].results for step in result.steps]

    return steps


def false_lines(line: str, steps: list[Step]) -> list[str]:
    command, name, *more = line.split()
    study = more[more.index("--study") + 1] if "--study" in more else None
    problem = Problem.read(exercise(name), study)
    if command == "statics":
        problem = at_rest(Request(problem, {})).problem

    def value(tree):
        return problem.samples.of_nodes(problem.generic_solver.nodes([tree]))

    def terms(tree):
        return tree.terms if isinstance(tree, t.Sum) else (tree,)

    false = []
    for relation in dict.fromkeys(each for step in steps for each in step.lines):
        left, right = value(relation.left), value(relation.right)
        size = sum(
            np.abs(value(x)).max(axis=0) for x in terms(relation.left) + terms(relation.right)
        )
        gap = {"=": np.abs(left - right), "<": left - right, ">": right - left}[relation.sign[0]]
        # Some lines hold only numbers that rounding leaves near zero.
        if not (gap.max(axis=0) <= 1e-7 * size + 1e-8).all():
            false.append(plain(relation))
    return false


def sentences(steps: list[Step], language: str) -> list[str]:
    """Without their formulas."""
    with in_language(language):
        return [step.spelled(lambda formula: "") for step in steps]


def check(working, line: str) -> None:
    steps = working(line)
    assert any(step.lines for step in steps)
    assert false_lines(line, steps) == []


@pytest.mark.parametrize("line", SOME_OF_EACH)
def test_french_has_the_same_lines_and_no_english(working, line):
    english, french = (working(f"{line} --lang {language}") for language in ("en", "fr"))
    assert french
    assert [step.lines for step in french] == [step.lines for step in english]
    pairs = zip(sentences(english, "en"), sentences(french, "fr"), strict=True)
    same = [a for a, b in pairs if a == b]
    assert [text for text in same if re.search("[a-z]{4}", text)] == []


@pytest.mark.parametrize("method", ["direct", "composition"])
@pytest.mark.parametrize("command", ["velocity", "acceleration"])
@pytest.mark.parametrize("point", POINTS)
def test_each_line_for_a_point_is_true(working, point, command, method):
    check(working, f"{command} {point} --method {method}")


@pytest.mark.parametrize("name", CLOSED)
def test_each_line_for_the_laws_is_true(working, name):
    check(working, f"law {name}" + " --output OF.y0" * (name == "jansen"))


@pytest.mark.parametrize(
    "asked",
    [
        "micromoteur --output x_dot",
        "micromoteur --output x_ddot",
        "quatre_barres --output gamma_dot",
        "maxpid --output theta_dot",
        "sinusmatic --output beta_dot",
        "triade --output gamma_dot",
        "roues_de_friction --output theta_s_dot",
        "train_epicycloidal --output theta3_dot",
        "ericc3 --study level --output theta32_dot",
        "ericc3 --study constant_speed --output theta21",
        "bras_2r --study vertical --output phi_dot",
    ],
)
def test_each_line_for_a_rate_or_a_study_is_true(working, asked):
    check(working, f"law {asked}")


@pytest.mark.parametrize("name", LOADED)
def test_each_line_for_an_effort_is_true(working, name):
    check(working, f"{'dynamics' if 'masses' in contents(name) else 'statics'} {name}")


@pytest.mark.parametrize("name", ["pendulum", "polar_arm", "jack", "reducer"])
def test_each_line_at_rest_is_true(working, name):
    check(working, f"statics {name}")


@pytest.mark.parametrize("formula", ["F(0->1)", "delta(O,1+2/0)", "sigma(A,2/0)", "Ec(1+2/0)"])
def test_each_line_for_a_quantity_of_dynamics_is_true(working, formula):
    check(working, f"eval cart_pole {formula}")


@pytest.mark.parametrize("asked", INERTIAS)
def test_each_line_for_an_equivalent_inertia_is_true(working, asked):
    name, variable = asked.split()
    check(working, f"dynamics {name} --equivalent-inertia {variable}")


def test_a_false_line_would_be_seen():
    scope = Problem.read("eolienne").scope
    lines = [scope.equation(f"V(D,2/1) = {k}*L*theta21_dot*z2") for k in ("1", "1.00001")]
    assert false_lines("velocity eolienne", [Step("", tuple(lines))]) == [plain(lines[1])]


@pytest.mark.parametrize(
    ("line", "phrases"),
    [
        (
            "velocity eolienne --point D",
            ["Chasles", "Omega(2/0) =", "cross(Omega(2/0), y2)", "V(D,2/0) ="],
        ),
        (
            "velocity eolienne --point D --method composition",
            ["V(D,2/0) = V(D,2/1) + V(D,1/0)", "V(C,2/1) + ", "V(A,1/0) + ", "V(D,2/0) ="],
        ),
        (
            "acceleration eolienne --point D --method composition",
            ["Relative", "Transport", "Coriolis"],
        ),
        (
            "acceleration eolienne --point D --method composition --lang fr",
            ["relative", "entraînement", "Coriolis"],
        ),
        ("law micromoteur --output x", ["closure", "Project", "square", "branch"]),
        ("law quatre_barres --output gamma_dot", ["closure", "Differentiate", "gamma_dot ="]),
        ("law roues_de_friction", ["Rolling", "V(I,2/1) = 0", "theta_s ="]),
        ("dynamics pendulum", ["Isolate 1", "weight", "moment theorem at O", "z0"]),
        ("dynamics cart_pole", ["Isolate 1, 2", "resultant theorem", "x0"]),
        ("statics maxpid --lang fr", ["On isole 4", "moment statique en D"]),
    ],
)
def test_the_steps_come_in_a_teachers_order(line, phrases):
    steps = as_json(*arguments(line))["results"][0]["steps"]
    text = "\n".join(part for step in steps for part in (step["text"], *step["equations"]))
    assert re.search(".*".join(map(re.escape, phrases)), text, re.DOTALL), text


@pytest.mark.parametrize("name", ["arm_2r", "cart_pole", "gyroscope", "polar_arm", "turret"])
def test_isolating_the_end_of_a_chain_avoids_every_joint_action(name):
    results = as_json(*arguments(f"dynamics {name}"))["results"]
    lines = [x for each in results for step in each.get("steps", []) for x in step["equations"]]
    assert lines
    assert [line for line in lines if re.search(r"\b[XYZLMN]\d\d\b", line)] == []


def test_a_gear_is_isolated_with_its_radius_as_lever_arm():
    steps = as_json(*arguments("statics reducer"))["results"][0]["steps"]
    assert max(len(line) for step in steps for line in step["equations"]) < 30


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_compiles(tmp_path):
    commands = [
        *map(arguments, SOME_OF_EACH),
        ["verify", "eolienne", "V(D,2/1) = L^2*theta21_dot*y2"],
        ["extrema", "roues_de_friction", "sin(theta_s)", "--vary", "theta_e=0:900deg"],
        ["solve", "micromoteur", "--for", "alpha", "--where", "x = 35 mm"],
    ]
    parts = [
        run(*each, "--format", "latex", "--lang", language).stdout
        for language, some in (("fr", commands), ("en", commands[::4]))
        for each in some
    ]
    assert all(part.strip() for part in parts)
    head = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}"
    (tmp_path / "all.tex").write_text("\n\n".join([head, *parts, r"\end{document}"]), "utf-8")
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "all.tex"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        errors="replace",
    )
    assert done.returncode == 0, done.stdout[-1500:]


def test_an_epicyclic_train_states_willis_formula():
    shown = run(*arguments("law train_epicycloidal")).stdout
    assert "Willis' formula between 1 and 0, seen from 3:\n    −θ̇₃/(θ̇₁ − θ̇₃) = −Z₁/Z₀" in shown


def test_a_working_that_uses_equal_dimensions_says_so_first(working):
    first = working("law quatre_barres --set c=20mm --set a=20mm --set b=50mm --set d=50mm")[0]
    assert {plain(line) for line in first.lines} == {"c = a", "d = b"}
