"""The questions of the Python interface, against the command line and against the textbook."""

import shlex
import sys
import xml.etree.ElementTree as xml

import numpy as np
import pytest

import mechsolve
from support.paper import close
from support.running import MECHANISMS, as_json, run

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")


@pytest.fixture(scope="module")
def engine():
    return mechsolve.load("micromoteur")


@pytest.mark.parametrize(
    ("line", "keywords"),
    [
        ("info micromoteur --between 0 3 --explain", {"between": (0, 3), "explain": True}),
        ("statics potence --basis 1", {"basis": 1}),
        ("statics echelle", {}),
        ("statics potence --numeric", {"numeric": True}),
        ("dynamics gyroscope --explain", {"explain": True}),
        ("inertia rotor_equilibre --solid 1 --axis x1", {"solid": 1, "axis": "x1"}),
        (
            "equations potence --kind equilibrium --isolate 1 --point A",
            {"kind": "equilibrium", "isolate": 1, "point": "A"},
        ),
        ("verify bras_2r OA=0", {"equation": "OA=0"}),
        (
            "extrema quatre_barres alpha --vary OB.y0=20:25mm",
            {"formula": "alpha", "vary": {"OB.y0": "20:25mm"}},
        ),
        ("solve micromoteur --for alpha --where x>40mm", {"for_": "alpha", "where": "x>40mm"}),
        ("inverse robot_2r --point B --target 0.3,0.2", {"point": "B", "target": [0.3, 0.2]}),
    ],
)
def test_a_result_prints_as_the_command_does(line, keywords):
    command, name, *_ = words = shlex.split(line)
    found = getattr(mechsolve.load(name), command)(**keywords)
    assert f"{found}\n" == run(*words).stdout
    assert found._repr_markdown_().count("$") % 2 == 0


def test_an_effort_has_its_formula_its_number_and_its_json():
    efforts = mechsolve.load("maxpid").statics(at={"gamma": -20 * np.pi})
    assert efforts["Cm"].formula.plain == as_json("statics", "maxpid")["results"][0]["formula"]
    close(efforts["Cm"].value, mechsolve.load("maxpid").value("Cm", {"gamma": "-10 tr"}))
    assert efforts.to_dict()["results"][0]["unit"] == efforts["Cm"].unit == "N.m"
    assert efforts.holds is None and "nothing" not in efforts
    with pytest.raises(KeyError, match="did you mean `Cm`"):
        efforts["cm"]


def test_what_is_not_determined_is_nan():
    force = mechsolve.load("cric_a_vis").statics()["F(0 → 1)"].value
    assert list(np.isnan(force)) == [True, True, False]


def test_one_branch_is_never_given_for_all(engine):
    found = engine.solve("alpha", "x = 40 mm")
    # The law of cosines, in the triangle of crank, rod and slide.
    close(np.cos([each.value for each in found.results]), [(10**2 + 40**2 - 35**2) / 800] * 2)
    with pytest.raises(KeyError, match="several results"):
        found["alpha"]


def test_a_number_stays_in_si_beside_an_end_that_has_a_unit(engine):
    close(engine.extrema("x", vary={"alpha": (1, "90 deg")}).max.at, 1)
    close(engine.extrema("x", vary={"alpha": ("-90 deg", -1)}).max.at, -1)
    sized = engine.solve("L2", "x = 60 mm", between=(0.04, "70 mm"), at={"alpha": 0})
    close(sized.solutions, [0.05])
    with pytest.raises(mechsolve.NoAnswerError):
        engine.solve("L2", "x = 60 mm", between=(0.055, "70 mm"), at={"alpha": 0})


def test_a_question_leaves_the_mechanism_as_it_was(engine):
    engine.solve("k", "x = k*L1", let="k", at={"alpha": 0})
    engine.extrema("x", vary={"L2": ("30 mm", "50 mm")})
    engine.info().to_dict()["inputs"].clear()
    assert engine.inputs == ["alpha"]
    close(engine.value("x", {"alpha": 0}), 0.045)


def test_a_note_points_at_the_line_that_asked(engine):
    with pytest.warns(mechsolve.MechsolveWarning, match="nothing loads") as notes:
        engine.statics()
    assert {each.filename for each in notes} == {__file__}


def test_a_wrong_claim_is_false(engine):
    verdict = engine.verify("OA = -L1*x1")
    assert not verdict and verdict.hints
    assert engine.verify("OA = L1*x1").method == "proved"


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda m: m.equations("closed"), "not one of: closure"),
        (lambda m: m.equations("closure", static=True), "does not apply"),
        (lambda m: m.dynamics(method="lagrange"), "not one of"),
        (lambda m: m.draw(view="top"), "not one of"),
        (lambda m: m.info(between="03"), "two solids"),
        (lambda m: m.statics(at={"alpha": np.zeros(2)}), "not one number"),
        (lambda m: m.statics(at={"alpha": np.nan}), "not one number"),
        (lambda m: m.statics(at="alpha=1"), "dictionary"),
        (lambda m: m.extrema("x", vary=(0, 1)), "dictionary"),
        (lambda m: m.extrema("x", vary={"alpha": 1}), "two ends"),
        (lambda m: m.solve([], "x = 0"), "at least one"),
        (lambda m: mechsolve.load("solids: [0, 1]\njoints: []"), "`loads`"),
        (lambda m: mechsolve.loads("engine.yaml"), "its name to `load`"),
        (lambda m: mechsolve.load(None), "name of a file"),
        (lambda m: mechsolve.load("micromoteur", {"L1": 1}), "--study: this takes a text"),
        (lambda m: mechsolve.load("micromoteur", parameters=["L1=3mm"]), "dictionary"),
        (lambda m: m.law(["x"]), "between quotes"),
        (lambda m: m.verify(True), "between quotes"),
        (lambda m: m.dynamics(equivalent_inertia=1), "unknown variable"),
        (lambda m: m.value("x", 3), "dictionary"),
        (lambda m: m.value("x", {"alpha": None}), "not one number"),
        (lambda m: m.sweep("alpha", 0, 1, "10"), "number of rows"),
        (lambda m: m.sweep("alpha", 0, 1, 3, {"alpha_dot": 2}), "--column"),
        (lambda m: m.simulate(1, 2.5), "number of rows"),
        (lambda m: m.simulate(1, at={"alpha": [1, 2]}), "single values"),
        (lambda m: m.sweep("alpha", 0, 1, 3).to_csv(None), "name of a file"),
    ],
)
def test_a_bad_keyword_is_refused(engine, ask, cause):
    with pytest.raises(mechsolve.InputError, match=cause):
        ask(engine)


def test_python_s_own_ways_of_writing_a_set_a_list_and_a_count_are_read():
    double = mechsolve.load("double_pendule", inputs="alpha, beta")
    assert double.inputs == ["alpha", "beta"]
    close(double.inertia([1, 2]).mass, double.inertia(1).mass + double.inertia(2).mass)
    table = double.simulate(0.01, 3.0, ["alpha", "alpha"])
    assert list(table) == ["t", "alpha", "status"] and len(table["t"]) == 3 and 0 not in table


def test_a_text_is_read_as_its_file_and_its_mistakes_have_their_lines():
    text = (MECHANISMS / "micromoteur.yaml").read_text(encoding="utf-8")
    close(mechsolve.loads(text, parameters={"L2": 0.05}).value("x", {"alpha": 0}), 0.06)
    line = text[: text.index("type: pivot")].count("\n") + 1
    with pytest.raises(mechsolve.InputError, match=f"<text>:{line}"):
        mechsolve.loads(text.replace("type: pivot", "type: pivto", 1))


def test_a_notebook_gets_the_diagram_and_the_users_words_as_text(engine):
    assert xml.fromstring(engine._repr_svg_()).tag.endswith("svg")
    text = (MECHANISMS / "micromoteur.yaml").read_text(encoding="utf-8")
    shown = mechsolve.loads(text.replace("piston", "<b>$a|b*")).info()._repr_markdown_()
    assert "&#60;b&#62;&#36;a&#124;b&#42;" in shown and "<b>" not in shown
    assert r"$\alpha$" in shown


def test_a_table_goes_to_csv_to_pandas_and_to_a_plot(engine, tmp_path):
    table = engine.sweep("alpha", 0, "180 deg", 13, ["x", "OA"])
    table.to_csv(tmp_path / "a.csv", units="deg,mm", dialect="fr")
    options = "--vary alpha=0:180deg --steps 13 --column x --column OA --units deg,mm --dialect fr"
    run("sweep", "micromoteur", *options.split(), "-o", tmp_path / "b.csv")
    assert (tmp_path / "a.csv").read_bytes() == (tmp_path / "b.csv").read_bytes()
    frame = table.to_pandas(units="mm")
    close(frame["OA.y0"], 10 * np.sin(frame["alpha"]))
    assert frame.attrs["units"]["x"] == "mm" and set(frame["status"]) == {"ok"}
    curves = [line for axes in table.plot(units="mm").figure.axes for line in axes.lines]
    assert any(np.array_equal(line.get_ydata().round(6), frame["x"].round(6)) for line in curves)
    assert table._repr_markdown_().splitlines()[-1].startswith("| 3.14159 | 0.025 |")


def test_pandas_is_only_needed_for_a_data_frame(engine, monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        engine.sweep("alpha", 0, 1, 3).to_pandas()
