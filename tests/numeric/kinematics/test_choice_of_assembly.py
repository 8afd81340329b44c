"""Which assembly is taken, what is said of the others, and mechanisms that hardly move."""

import re
from pathlib import Path

import numpy as np
import pytest
import yaml

import mechsolve
from mechsolve.messages.notes import MechsolveWarning
from support.linkages import bennett, drawn, rssr, watt_six_bar
from support.mappings import four_bar, joint, mechanism, pivot, slide, slider_crank
from support.paper import close
from support.running import columns, result, run, written

FAULTS = Path(__file__).parents[2] / "data" / "faults"


def fault(name):
    return yaml.safe_load((FAULTS / f"{name}.yaml").read_text(encoding="utf-8"))


def assembly_notes(outcome):
    return [line for line in outcome.stderr.splitlines() if "several assemblies" in line]


def offered(outcome):
    return [yaml.safe_load(each) for each in re.findall(r"`(start: \{.*?\})`", outcome.stderr)]


@pytest.mark.parametrize("side", ["-", "+"])
@pytest.mark.parametrize(
    "support", [{"type": "ponctuelle", "normal": "y0"}, {"type": "sphere-cylinder", "axis": "x0"}]
)
def test_a_beam_stays_on_the_side_where_it_is_written(tmp_path, side, support):
    beam = fault("beam-turned-over")
    beam["points"] |= {"A": f"B {side} L*x1", "G": f"B {side} L/2*x1"}
    beam["joints"][1] = {"solids": [0, 1], "at": ["B", "A"]} | support
    path = written(tmp_path, beam)
    close(result("eval", path, "BA.x0")["value"], float(f"{side}2"))
    forces = re.findall(r"= (\d+) N", run("statics", path).stdout)
    assert forces == (["300", "700"] if side == "-" else ["700", "300"])


def test_a_scissor_table_stays_upright(tmp_path):
    points = {"C": "O + L*x1", "E": "C + L*x1", "B": "C - L*x2", "D": "C + L*x2", "K": "D + L*x3"}
    joints = [pivot(0, 1, "O", "phi"), pivot(1, 2, "C"), pivot(2, 4, "B"), pivot(2, 3, "D")]
    joints += [slide(0, 4, "O B", "x0", "x"), joint("ponctuelle", 3, 1, ["D", "E"], normal="y3")]
    table = mechanism({"L": 0.5}, points, joints, inputs=["x"], start={"x": 0.866, "phi": 0.5})
    with pytest.warns(MechsolveWarning, match="several assemblies"):
        close(mechsolve.load(written(tmp_path, table)).value("y3.y0"), 1)


def test_the_note_names_the_pose_that_was_drawn(tmp_path):
    described = fault("drawn-pose-not-taken")
    path = written(tmp_path, described)
    close(result("eval", path, "x", "--at", "q=0")["value"], 0.055)
    outcome = run("eval", path, "x", "--at", "q=0")
    assert "`start: {x: -0.095 m}` picks the one where every angle is zero" in outcome.stderr
    picked = written(tmp_path, described | offered(outcome)[0])
    close(result("eval", picked, "x", "--at", "q=0")["value"], -0.095)


def test_every_command_gives_the_same_note(tmp_path):
    described = slider_crank(1, 3, 0.5) | {"loads": [{"solid": 3, "at": "B", "force": "F*x0"}]}
    described["parameters"]["F"] = None
    described["joints"][0]["actuator"] = "Cm"
    path = written(tmp_path, described)
    with pytest.warns(MechsolveWarning, match="several assemblies") as caught:
        mechsolve.load(path).value("x", {"alpha": 1})
    for command, *options in [
        ["eval", "x"], ["law"], ["info"], ["statics"], ["check"], ["sweep", "--steps", 2],
        ["verify", "y0.OB = e"], ["solve", "--for", "alpha", "--where", "x=3"],
        ["sweep", "--vary", "L=3:4", "--steps", 3],
    ]:  # fmt: skip
        assert assembly_notes(run(command, path, *options)) == [f"note: {caught[0].message}"], (
            command
        )


def unnamed(described):
    joints = [
        {k: v for k, v in each.items() if k not in ("angle", "from")}
        for each in described["joints"]
    ]
    return described | {"joints": described["joints"][:1] + joints[1:]}


@pytest.mark.parametrize(
    ("described", "count"),
    [
        (four_bar(1, 3, 3, 4, alpha=1), 2),
        (unnamed(four_bar(1, 3, 3, 4)), 2),
        (four_bar(1, 3, 3, 4, gamma=0), 2),
        (four_bar(1, 4, 1, 4), 2),
        (slider_crank(1, 3, 0, x=4) | {"inputs": ["x"]}, 2),
        (drawn(watt_six_bar, 0) | {"start": {}}, 4),
        (drawn(rssr, 0) | {"start": {}}, 2),
    ],
    ids=["named", "unnamed", "even", "flat", "dead centre", "two loops", "idle spin"],
)
def test_each_start_that_is_offered_picks_its_own_assembly(tmp_path, described, count):
    name = described["inputs"][0]
    at = {name: 3.9 if name == "x" else 0.2}
    first = run("info", written(tmp_path, described))
    poses = []
    for start in [{}, *offered(first)]:
        path = written(tmp_path, described | start)
        assert bool(assembly_notes(run("info", path))) == (not start)
        with pytest.warns() if not start else np.errstate():
            loaded = mechsolve.load(path)
            points = [point for point in described["points"] if point != "O"]
            poses.append(np.ravel([loaded.value(f"vec(O,{point})", at) for point in points]))
    assert len(np.unique(np.round(poses, 5) + 0.0, axis=0)) == len(poses) == count


def test_a_formula_in_start_chooses_the_branch_at_a_dead_centre(tmp_path):
    for side in (-1, 1):
        described = slider_crank(1, 3, 0) | {"inputs": ["x"], "start": {"x": 4, "OA.y0": side / 10}}
        assert side * mechsolve.load(written(tmp_path, described)).value("alpha", {"x": 3}) > 1


def drawn_four_bar(b, **more):
    points = {"O": [0, 0], "A": [1, 0], "B": b, "C": [4, 0]}
    joints = [pivot(0, 1, "O", "q"), pivot(1, 2, "A"), pivot(2, 3, "B"), pivot(0, 3, "C", "p")]
    return {"length_unit": "cm", "solids": [0, 1, 2, 3], "points": points, "joints": joints} | more


@pytest.mark.parametrize("side", [-1, 1])
def test_a_drawing_keeps_its_side_wherever_it_starts(tmp_path, side):
    for start in ({}, {"q": 3}, {"q": 3, "OA.x0": -0.01}):
        path = written(tmp_path, drawn_four_bar([3, 3 * side], start=start))
        assert not assembly_notes(run("info", path))
        assert side * mechsolve.load(path).value("OB.y0", {"q": 3}) > 0.01
    path = written(tmp_path, drawn_four_bar([3, 3 * side], start={"OB.y0": -side / 100}))
    close(mechsolve.load(path).value("OB.y0", {"q": 0}), -0.03 * side)


def test_a_law_in_time_leads_a_drawing_from_its_pose(tmp_path):
    drag_link = drawn_four_bar([2, -7], motion={"q": "200 deg + (1 rad/s)*t"})
    drag_link["points"]["A"] = [6, 0]
    timed = mechsolve.load(written(tmp_path, drag_link)).value("OB", {"t": 0})
    del drag_link["motion"]
    close(timed, mechsolve.load(written(tmp_path, drag_link)).value("OB", {"q": "200 deg"}))


def test_a_drawing_with_a_rounded_point_is_told_how_to_move_it(tmp_path):
    described = drawn_four_bar([5, 1], inputs=["q"])
    described["points"] |= {"A": [1, 1], "D": [2, -2], "E": [3.001, -1]}
    described["solids"].append(4)
    described["joints"] += [pivot(2, 4, "E"), pivot(0, 4, "D")]
    assert "E moved by -0.01 mm along x" in run("sweep", written(tmp_path, described)).stderr


def test_a_singular_drawing_is_its_own_assembly(tmp_path):
    path = written(tmp_path, drawn_four_bar([5, 0]))
    outcome = run("sweep", path, "--vary", "q=0:1", "--steps", 2)
    [other] = offered(outcome)
    picked = run(
        "sweep", written(tmp_path, drawn_four_bar([5, 0]) | other), "--vary", "q=0:1", "--steps", 2
    )
    rockers = sorted(columns(each.stdout)["p"].tolist() for each in (outcome, picked))
    # The crossed parallelogram has tan(p/2) = -(5/3) tan(q/2).
    close(sorted(p for _, p in rockers), [-2 * np.arctan(5 / 3 * np.tan(0.5)), 1])
    close([p for p, _ in rockers], [0, 0], 1e-6)


def test_a_mechanism_that_is_singular_everywhere_moves():
    path = FAULTS / "singular-everywhere.yaml"
    close(result("eval", path, "v", "--at", "u=0.2")["value"], 0.2)
    close(result("eval", path, "v_dot", "--at", "u_dot=2")["value"], 2)
    table = columns(run("sweep", path, "--vary", "u=0:300mm", "--steps", 4).stdout)
    close(table["v"], [0, 0.1, 0.2, 0.3])
    assert "singular at every pose" in run("check", path).stderr


def test_two_rods_in_line_follow_their_crank_through_whole_turns(tmp_path):
    described = mechanism(
        {"a": 0.2, "b": 0.3},
        {"A": "O + a*x2", "B": ["A + b*x3", "O + (a + b)*x1"]},
        [pivot(0, 1, "O", "alpha"), pivot(0, 2, "O", "beta"), pivot(2, 3, "A"), pivot(3, 1, "B")],
    )
    table = columns(
        run("sweep", written(tmp_path, described), "--vary", "alpha=0:9", "--steps", 7).stdout
    )
    close(table["beta"], table["alpha"])


def test_a_shaky_freedom_is_no_input(tmp_path):
    described = fault("singular-everywhere")
    del described["inputs"]
    with pytest.warns(MechsolveWarning, match="singular at every pose"):
        assert mechsolve.load(written(tmp_path, described)).inputs == ["u"]


def rounded_bennett(**changes):
    described = bennett(lambda low, _: low)
    described["parameters"]["b"] = float(f"{0.1 * np.sin(1.1) / np.sin(0.4):.7g}")
    return described | changes


@pytest.mark.parametrize("changes", [{}, {"start": {}}, {"start": {}, "inputs": None}])
def test_a_rounded_bennett_loop_is_told_the_size_that_closes_it(tmp_path, changes):
    described = {k: v for k, v in rounded_bennett(**changes).items() if v is not None}
    path = written(tmp_path, described)
    outcome = run("eval", path, "beta", "--at", "alpha=2")
    assert outcome.code == 3
    assert re.search(r"the pivot between \d and \d misses by [\d.]+e-0[5-7] mm", outcome.stderr)
    [size] = re.findall(r"`b: (\S+) m`", outcome.stderr)
    close(float(size), 0.1 * np.sin(1.1) / np.sin(0.4), 1e-12)
    table = columns(
        run("sweep", path, "--vary", "alpha=1:2", "--steps", 2, "--set", f"b={size}").stdout
    )
    close(np.tan(table["alpha"] / 2) * np.tan(table["beta"] / 2), np.sin(0.75) / np.sin(0.35), 1e-7)


def test_a_rounded_length_that_is_typed_in_the_points_is_found(tmp_path):
    described = rounded_bennett()
    b = described["parameters"].pop("b")
    described["points"] |= {"B": f"A + {b} m*x2", "C": ["B + a*x3", f"O - {b} m*x0"]}
    [size] = re.findall(
        rf"(\S+) m in place of {b} m", run("sweep", written(tmp_path, described)).stderr
    )
    close(float(size), 0.1 * np.sin(1.1) / np.sin(0.4), 1e-12)


def test_the_unnamed_inputs_of_a_drawing_are_not_at_a_dead_centre(tmp_path):
    """In space, the arm on its column is held as in the plane: by a coefficient of l/(2 e)."""
    lines = (Path(__file__).parents[2] / "data/friction/column_jamming.yaml").read_text("utf-8")
    in_space = "\n".join(line for line in lines.splitlines() if not line.startswith("plane"))
    found = result("eval", written(tmp_path, in_space), "friction_needed")
    assert found["value"] == pytest.approx(0.5)
