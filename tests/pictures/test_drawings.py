"""The diagram, the joint graph, the plane figures and the GIF, read back from what is drawn."""

import warnings
from dataclasses import replace
from functools import cache
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image

from mechsolve.cli.main import commands
from mechsolve.description.reader import parse_description
from mechsolve.language.plain_text import plain
from mechsolve.messages.catalogue import in_language
from mechsolve.messages.notes import MechsolveWarning
from mechsolve.model.joints.joint_types import JOINT_TYPES
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.animation.film import Film
from mechsolve.pictures.curves.panels import curves_figure, recording
from mechsolve.pictures.diagram.annotations import velocity_arrows as speeds
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.scene.poses import Poser
from mechsolve.pictures.diagram.still_figure import scheme_figure
from mechsolve.pictures.drawing.sheet import CHAIN, colours
from mechsolve.pictures.figures.joint_graph import graph_figure
from mechsolve.pictures.figures.plane_figures import plane_figures
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range
from mechsolve.problem.values import values_at
from support.joints_to_draw import FILES
from support.streams import ANGLE, LENGTH, RATE, scalar, stream_of

BUNDLED = sorted(path.stem for path in (Path(__file__).parents[2] / "mechanisms").glob("*.yaml"))
pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")


@cache
def problem_of(name):
    return Problem(parse_description(FILES[name], name)) if name in FILES else Problem.read(name)


def diagram_of(name, **at):
    poser = Poser(problem_of(name), at)
    return Diagram(problem_of(name), poser, poser.table({}))


def run(*arguments):
    return CliRunner().invoke(commands, [*map(str, arguments), "--lang", "en"])


def overlaps(plate):
    pairs = combinations(plate.flattened.labels, 2)
    return [(a, b) for a, b in pairs if (np.abs(a.at - b.at) < a.half + b.half - 1).all()]


def test_the_small_mechanisms_hold_every_kind_of_joint():
    kinds = {joint.kind for name in FILES for joint in problem_of(name).model.joints}
    assert kinds == set(JOINT_TYPES)


@pytest.mark.parametrize("name", [*BUNDLED, *FILES])
def test_no_label_hides_another(name):
    problem = problem_of(name)
    with in_language("fr"):  # whose names are the longer
        assert overlaps(graph_figure(problem)) == []
    scheme = scheme_figure(problem)
    assert overlaps(scheme) == []
    inks = {shape.pen.colour for shape in scheme.sheet.shapes}
    assert inks >= set(colours(problem.model.solids).values())


def test_the_graph_names_each_joint():
    texts = [label.words.typeset for label in graph_figure(problem_of("micromoteur")).sheet.labels]
    assert (texts.count("revolute"), texts.count("prismatic")) == (3, 1)
    assert r"($A$, $\vec{z}_{0}$)" in texts


def test_a_graph_that_cannot_be_flat_keeps_its_labels_apart():
    joints = [
        f"{{type: rotule, solids: [{a}, {b}], at: O}}"
        for a, b in [*combinations(range(5), 2), (0, 1)]
    ]
    text = f"solids: [0, 1, 2, 3, 4]\npoints: {{O: origin}}\njoints: [{', '.join(joints)}]"
    assert overlaps(graph_figure(Problem(parse_description(text, "a.yaml")))) == []


@pytest.mark.parametrize("name", ["ericc3", "maxpid", "eolienne", "quatre_barres", "jansen"])
def test_a_plane_figure_is_direct_and_tells_the_truth(name):
    problem = problem_of(name)
    at = {each: problem.solver.start[each] + 0.4 for each in problem.inputs}
    figures = plane_figures(problem)
    assert set(problem.model.named) - {"lambda"} <= {plain(each.angle) for each in figures}
    for figure in figures:
        trees = [figure.angle, *figure.before, *figure.after, *figure.axis]
        angle, x, y, u, v, *axes = map(np.array, values_at(problem, trees, at))
        np.testing.assert_allclose(u, np.cos(angle) * x + np.sin(angle) * y, atol=1e-9)
        for axis in axes:
            np.testing.assert_allclose([np.cross(x, y), np.cross(u, v)], [axis, axis], atol=1e-9)


def test_the_angle_of_a_contact_in_a_plane_has_its_figure():
    (figure,) = plane_figures(problem_of("echelle"))
    names = [plain(tree) for tree in (figure.angle, *figure.before, *figure.after)]
    assert names == ["theta", "x0", "y0", "x1", "y1"]


def test_euler_angles_go_through_u_v_and_w():
    names = [
        " ".join(plain(tree).rstrip("_") for tree in (*each.axis, *each.before, *each.after))
        for each in plane_figures(problem_of("top"))
    ]
    assert names == ["z0 x0 y0 u v", "u v z0 w z1", "z1 u w x1 y1"]


@pytest.mark.parametrize(
    ("name", "normal"),
    [("maxpid", 2), ("four_bar_in_yz", 0), ("rack_in_xz", 1), ("reducer", 2), ("shaft", 2)],
)
def test_a_planar_mechanism_is_seen_in_its_plane(name, normal):
    view = diagram_of(name).view
    assert view.flat
    assert abs(view.axes[2, normal]) == pytest.approx(1)
    assert np.linalg.det(view.axes) == pytest.approx(1)


@pytest.mark.parametrize("name", ["ericc3", "gimbals", "cardan", "rod_between_balls"])
def test_a_spatial_mechanism_is_not_flattened_though_it_may_start_in_a_plane(name):
    assert not diagram_of(name).view.flat


def test_gears_are_their_pitch_circles():
    diagram = diagram_of("train_epicycloidal")
    circles = [shape.points for shape in diagram.shapes(0) if shape.pen.dashes == CHAIN]
    diameters = sorted(np.ptp(circle[:, 0]) / diagram.scale for circle in circles)
    assert diameters == pytest.approx([0.02, 0.03, 0.08], rel=0.01)


def test_the_centre_of_a_coupler_is_where_its_cranks_meet():
    at = {"alpha": 1.2}
    diagram = diagram_of("quatre_barres", **at)
    (label,) = speeds.instant_centre(diagram, "2", at).labels
    o, a, b, c = (diagram.poses.points[name][0, :2] for name in "OABC")
    share, _ = np.linalg.solve(np.array([a - o, c - b]).T, c - o)
    np.testing.assert_allclose(label.at, o + share * (a - o), atol=1e-6)


def test_a_translation_has_no_centre():
    with pytest.warns(MechsolveWarning, match="does not turn"):
        sheet = speeds.instant_centre(diagram_of("parallelogramme"), "2", {"alpha_dot": 1.0})
    assert sheet.labels == []


def test_a_velocity_arrow_leads_its_crank():
    diagram = diagram_of("quatre_barres")
    (label,) = speeds.velocities(diagram, ["A"], {}).labels
    across, up = label.at - diagram.poses.points["A"][0, :2]
    assert abs(across) < 1e-9 < up
    assert label.words.plain == "V(A,1/0) : 10 mm/s"


@pytest.mark.parametrize("name", ["rod_between_balls", "cardan", "drives", "rack_in_xz"])
def test_a_film_moves(name):
    first, second, *_ = Film(problem_of(name), [], 6, {}).sheets
    drawn = [np.vstack([shape.points for shape in sheet.shapes]) for sheet in (first, second)]
    assert all(np.isfinite(points).all() for points in drawn)
    assert not np.array_equal(*drawn)


def test_a_range_partly_out_of_reach_plays_the_rest_there_and_back():
    problem = Problem.read("micromoteur", inputs=["x"], changes={"L2": "40 mm"})
    with pytest.warns(MechsolveWarning, match="part of the range is out of reach"):
        film = Film(problem, [Range("x", 0.0, 0.1)], 5, {})
    assert film.varied["x"] == pytest.approx([0.03, 0.035, 0.04, 0.045, 0.05], abs=1e-5)
    assert film.order() == [0, 1, 2, 3, 4, 3, 2, 1]


def test_a_gif_goes_round_without_repeating_a_pose(tmp_path):
    assert run("animate", "came", "--steps", 7, "-o", tmp_path / "a.gif").exit_code == 0
    with Image.open(tmp_path / "a.gif") as gif:
        assert gif.n_frames == 6


@pytest.mark.parametrize(
    ("kind", "name", "start"),
    [("scheme", "a.png", b"\x89PNG"), ("graph", "a.pdf", b"%PDF"), ("angles", "a.svg", b"<?xml")],
)
def test_each_format(tmp_path, kind, name, start):
    assert run("draw", "maxpid", "--kind", kind, "-o", tmp_path / name).exit_code == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize("kind", ["scheme", "graph", "angles"])
def test_names_stay_text(tmp_path, kind):
    text = FILES["top"].replace("[0, 1]\n", "{0: '$\\bad{$', 1: '--><script/>'}\n", 1)
    (file := tmp_path / "a.yaml").write_text("name: '$x^$ <b>'" + text)
    assert run("draw", file, "--kind", kind, "-o", tmp_path / "a.svg").exit_code == 0
    tags = {node.tag.rpartition("}")[2] for node in ElementTree.parse(tmp_path / "a.svg").iter()}
    assert "path" in tags
    assert not tags & {"script", "b"}


def test_empty_parameters_get_stand_ins():
    text = "parameters: {L: }" + FILES["top"].replace("0.1*", "L*")
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        scheme_figure(Problem(parse_description(text, "a.yaml")))
    assert [str(each.message) for each in notes] == ["drawn with arbitrary values for L"]


@pytest.mark.parametrize(
    ("line", "code", "cause"),
    [
        ("draw came -o a.jpg", 2, ".png, .svg or .pdf"),
        ("draw came --velocity Z -o a.svg", 2, "unknown point `Z`"),
        ("draw came --centre 9 -o a.svg", 2, "unknown solid `9`"),
        ("draw came --kind graph --centre 1 -o a.svg", 2, "go with `--kind scheme`"),
        ("draw quatre_barres --input gamma --at gamma=0 -o a.svg", 3, "out of reach"),
        ("animate came -o a.mp4", 2, ".html or .gif"),
        ("animate came --vary e=1:2mm -o a.gif", 2, "an input or t"),
        ("animate quatre_barres --input gamma --vary gamma=0:9deg -o a.gif", 3, "out of reach"),
    ],
)
def test_refusals_leave_no_file(tmp_path, monkeypatch, line, code, cause):
    monkeypatch.chdir(tmp_path)
    result = run(*line.split())
    assert result.exit_code == code
    assert cause in result.stderr
    assert list(tmp_path.iterdir()) == []


def test_the_mechanism_file_is_not_overwritten(tmp_path):
    (file := tmp_path / "top.svg").write_text(FILES["top"])
    assert run("draw", file, "-o", file).exit_code == 2
    assert file.read_text() == FILES["top"]


def test_a_plot_writes_its_constants_and_dashes_a_curve_that_covers_another():
    turn = np.linspace(0, 6, 30)
    columns = [scalar("theta", ANGLE), scalar("x", LENGTH), scalar("y", LENGTH), scalar("w", RATE)]
    stream = stream_of(columns, [turn, np.sin(turn), np.sin(turn), 2])
    stream, recorder = recording(replace(stream, fixed=[(columns[-1], 2.0)]))
    assert list(stream.chunks)
    sheet, (panel,) = curves_figure(recorder, DisplayUnits())
    assert "$w$ = 2 rad/s" in [label.words.typeset for label in sheet.labels]
    assert [bool(curve.pen.dashes) for curve in panel.curves] == [False, True]


@pytest.mark.parametrize("name", ["ericc3", "eolienne"])
def test_a_pivot_that_hides_nothing_stays_at_its_point(name):
    diagram = diagram_of(name)
    housings = [port.at for port in diagram.ports if port.role == "housing"]
    centres = [diagram.poses.points[joint.centre][0] for joint in diagram.model.joints]
    np.testing.assert_allclose(housings, centres, atol=1e-9)
