"""Mistakes in a file get exit 2 and a message that names the line and the cause."""

import random
import re

import pytest

import mechsolve
from support.running import MECHANISMS, run, written

ENGINE = """\
parameters:
  R: 10 mm
  L: 35 mm
solids: [0, 1, 2, 3]
points:
  O: origin
  A: O + R*x1
  B: A + L*x2
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: pivot, solids: [1, 2], at: A, axis: z0}
  - {type: pivot, solids: [2, 3], at: B, axis: z0}
  - {type: glissière, solids: [0, 3], at: [O, B], axis: x0, distance: x}
start: {x: 45 mm}
"""
SLIDE = "{type: glissière, solids: [0, 3], at: [O, B], axis: x0, distance: x}"


def changed(tmp_path, *pairs):
    text = ENGINE
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new, 1)
    return written(tmp_path, text)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("  L: 35", "\tL: 35", 3, "tab"),
        ("  L: 35", "  R: 35", 3, "given twice"),
        ("axis: z0, angle", "axe: z0, angle", 10, "did you mean `axis`"),
        ("type: pivot", "type: pivo", 10, "did you mean `pivot`"),
        ("L*x2", "l*x2", 8, "did you mean `L`"),
        ("L*x2", "Lx2", 8, "did you mean `L*x2`"),
        ("35 mm", "35 mmm", 3, "did you mean `mm`"),
        ("10 mm\n  L: 35 mm", "L/2\n  L: 2*R", 2, "circle"),
        ("35 mm", "R + 30 deg", 3, "not homogeneous"),
        ("45 mm}", "45 mm, OB: 1}", 14, "is a vector, where a scalar belongs"),
        ("[0, 1, 2, 3]", "[0, 1, 2, 3, 4]", 4, "joined to nothing"),
        ("L*x2", "L*x1", 12, "nothing ties them"),
        ("A + L*x2", "C + L*x2", 8, "unknown point `C`"),
        ("axis: x0", "axis: x1", 13, "fixed in neither"),
        ("axis: x0", "axis: x0 - x0", 13, "zero length"),
        ("start:", "  - {type: pivot, solids: [0, 1], at: O, axis: x0}\nstart:", 14, "line 10"),
        ("solids: [0, 3]", "solids: [3, 0]", 13, "wrong way round"),
        (SLIDE, "{type: ponctuelle, solids: [3, 0], at: [B, O], normal: y0}", 13, "wrong way"),
        ("at: [O, B]", "at: B", 13, ""),
        ("A + L*x2", "[A + L*x2, O + x*y0]", 8, "disagrees"),
        ("  R: 10 mm", "  R: 10 mm\n  n: 9\n  k: n^n^n^n", 4, "no value"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, old, new, line, cause):
    outcome = run("velocity", changed(tmp_path, (old, new)), "--point", "B")
    assert outcome.code == 2
    assert re.search(rf"mechanism\.yaml:{line}: .*{re.escape(cause)}", outcome.stderr)


def test_independent_mistakes_come_together(tmp_path):
    slips = [("35 mm", "35 mmm"), ("R*x1", "r*x1"), ("axis: z0}", "axe: z0}"), ("{x:", "{y:")]
    outcome = run("check", changed(tmp_path, *slips))
    assert (outcome.code, re.findall(r"yaml:(\d+):", outcome.stderr)) == (2, ["3", "7", "11", "14"])


@pytest.mark.parametrize(
    ("old", "new", "advice"),
    [("{x: 45 mm", "{x: 45 mm, alpha: 60", "`60 deg`"), ("35 mm", "35", "in metres")],
)
def test_a_likely_missing_unit_gets_a_note(tmp_path, old, new, advice):
    outcome = run("eval", changed(tmp_path, (old, new)), "x")
    assert outcome.code == 0 and advice in outcome.stderr


def test_a_unit_hidden_by_a_mass_is_not_misread(tmp_path):
    path = changed(tmp_path, ("  R:", "  m: 2 kg\n  R:"), ("R*x1", "0.01 m*x1"))
    outcome = run("eval", path, "x")
    assert outcome.code == 2 and "multiple of the parameter m" in outcome.stderr


@pytest.mark.parametrize(
    ("arguments", "code", "cause"),
    [
        (("sweep", "--vary", "alpha=0:1", "--vary", "R=1:2mm", "--steps", 10**5), 2, "at most"),
        (("eval", "x", "--at", "alpha=1e9"), 3, "turns"),
        (("eval", "(R + L)^500"), 2, "at most 100"),
    ],
)
def test_a_request_past_the_limits_is_refused(tmp_path, arguments, code, cause):
    outcome = run(arguments[0], changed(tmp_path), *arguments[1:])
    assert outcome.code == code and cause in outcome.stderr


def test_too_many_parameters_are_refused(tmp_path):
    many = "".join(f"  k{index}: 1\n" for index in range(500))
    outcome = run("check", changed(tmp_path, ("  R:", many + "  R:")))
    assert outcome.code == 2 and "at most 500" in outcome.stderr


def test_a_huge_claim_does_not_pass_for_whole_turns():
    assert run("verify", "quatre_barres", "gamma = (2 + alpha^2)^40").code == 1


@pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
@pytest.mark.parametrize("name", ["came", "maxpid", "sinusmatic", "train_epicycloidal"])
def test_a_file_with_words_swapped_loads_or_is_refused_with_its_place(tmp_path, name):
    text = (MECHANISMS / f"{name}.yaml").read_text(encoding="utf-8").split("expect:")[0]
    words, draw = list(re.finditer(r"\w+", text)), random.Random(name)
    refused = 0
    for _ in range(60):
        old, new = draw.sample(words, 2)
        path = written(tmp_path, text[: old.start()] + new[0] + text[old.end() :])
        try:
            mechsolve.load(path).value("mobility")
        except mechsolve.InputError as error:
            refused += 1
            assert "mechanism.yaml" in str(error) or "no value for" in str(error)
        except mechsolve.NoAnswerError as error:
            assert "mechanism.yaml" in str(error)
    assert 0 < refused < 60


@pytest.mark.parametrize(
    ("definition", "cause"),
    [
        ("[A + L*x2, O + u*x0]", "unknown name `u`"),
        ("[A + H*x2, O + d*x0]", "unknown name `H`"),
        ("[A + L*x5, O + d*x0]", "no solid or basis 5"),
        ("[A + L*x2, O + x*x0]", "unless it is a parameter or a joint's `distance`"),
        ("A + L*x2", "needs `at`"),
    ],
)
def test_a_slide_is_not_blamed_for_the_definition_that_places_it(tmp_path, definition, cause):
    slide = "{type: glissière, solids: [0, 3], axis: x0, distance: d}"
    path = changed(tmp_path, ("A + L*x2", definition), (SLIDE, slide), ("{x:", "{d:"))
    (error,) = run("law", path).stderr.splitlines()
    assert cause in error
