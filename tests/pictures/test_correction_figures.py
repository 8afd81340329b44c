"""The pose, the loads, the free bodies and the gear trains, read back from what is drawn."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from mechsolve.cli.main import commands
from mechsolve.description.reader import parse_description
from mechsolve.messages.catalogue import in_language
from mechsolve.pictures.diagram.actions.action_marks import JOINT_INK, LOAD_INK, MOTOR_INK
from mechsolve.pictures.diagram.annotations.named_axes import angle_marks
from mechsolve.pictures.diagram.scene.pieces import ConvexBody, TieLine, Wire
from mechsolve.pictures.diagram.still_figure import StillDiagram
from mechsolve.pictures.diagram.trains.shaft_routes import laid_out
from mechsolve.pictures.diagram.trains.unfolding import unfolded
from mechsolve.pictures.drawing.sheet import WHITE, in_order
from mechsolve.problem.problem import Problem
from support.figures_to_draw import OTHERS, TRAINS
from support.joints_to_draw import FILES

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
BEAM = """
parameters: {L: 3 m, q: 2000 N/m}
plane: z
solids: [0, 1]
points: {A: [0, 0], B: [L, 0]}
joints:
  - {type: pivot, solids: [0, 1], at: A}
  - {type: ponctuelle, solids: [0, 1], at: B, normal: y}
loads: [{solid: 1, along: [A, B], per_length: -q*s/L*y}]
"""
BALL = """
solids: [0, 1]
points: {O: origin, I: G - 0.1*z0}
joints:
  - {type: ponctuelle, solids: [0, 1], at: [O, G], normal: z0, radius: 0.1, distances: [x, y]}
  - {type: roulement, solids: [0, 1], at: I}
masses: [{solid: 1, shape: sphere, radius: 0.1, mass: 1, at: G}]
start: {y_dot: 0.2}
"""
DATA = Path(__file__).parents[1] / "data"
TEXTS = FILES | TRAINS | OTHERS | {"beam": BEAM}


@pytest.fixture(autouse=True)
def english():
    with in_language("en"):
        yield


@cache
def still(name, **at):
    problem = Problem(parse_description(TEXTS[name], name)) if name in TEXTS else Problem.read(name)
    return StillDiagram(problem, at)


def texts(sheet):
    return [label.words.plain for label in sheet.labels]


def lines(sheet, ink, count=None):
    found = [s.points for s in sheet.shapes if s.pen.colour == ink and s.pen.fill == "none"]
    return [each for each in found if count in (None, len(each))]


def ways(sheet, ink):
    steps = [line[1] - line[0] for line in lines(sheet, ink, 2)]
    return [tuple((step / np.linalg.norm(step)).round(2) + 0) for step in steps]


@pytest.mark.parametrize(
    ("name", "angles"), [("micromoteur", "α β"), ("bras_2r", "θ φ"), ("maxpid", "β θ")]
)
def test_the_angles_show_and_the_pose_is_said(name, angles):
    found = texts(still(name).scheme())
    assert set(angles.split()) <= set(found)
    assert found[-1].startswith("Drawn at")


def test_the_pose_that_is_said_is_the_one_drawn():
    drawn = still("micromoteur")
    x, y, _ = drawn.diagram.poses.points["A"][0]
    assert texts(drawn.scheme())[-1] == f"Drawn at α = {np.degrees(np.arctan2(y, x)):.0f}°"


def test_a_given_pose_a_good_start_and_a_drawing_are_kept():
    assert still("micromoteur", alpha=0.0).at == {"alpha": 0.0}
    assert still("robot_2r").at == still("benne").at == {}


def test_loads_springs_and_lengths_are_named_unless_bare():
    drawn = still("sprung_lever")
    sheet = drawn.scheme()
    assert ways(sheet, LOAD_INK) == [(-0.5, 0.87)]  # y1 at 30°; the two springs are no arrows
    (zigzag,) = lines(sheet, LOAD_INK, 12)
    ends = [drawn.diagram.poses.points[name][0, :2] for name in "AP"]
    np.testing.assert_allclose(zigzag[[0, -1]], ends)
    assert {"c", "L", "h"} <= set(texts(sheet))
    assert not {"c", "L", "h"} & set(texts(drawn.scheme(bare=True)))


def test_a_force_that_pushes_away_is_no_spring():
    text = OTHERS["block"].replace("-k*x*x0", "k*x*x0")
    sheet = StillDiagram(Problem(parse_description(text, "a.yaml"))).scheme()
    assert ways(sheet, LOAD_INK) == [(1, 0), (0, -1)]
    assert "k" in texts(still("block").scheme())


def test_a_growing_load_has_growing_arrows():
    arrows = lines(still("beam").scheme(), LOAD_INK, 2)
    slopes = [tail[1] / tail[0] for tail, _ in arrows]
    assert len(slopes) > 5
    assert slopes == pytest.approx([slopes[0]] * len(slopes))
    assert all(tail[1] > tip[1] for tail, tip in arrows)


def turning(sheet):
    """The sign of each curved arrow of an actuator: 1 if anticlockwise."""
    steps = [np.diff(line[:3], axis=0) for line in lines(sheet, MOTOR_INK)]
    return [np.sign(np.linalg.det(each)) for each in steps]


def test_action_and_reaction_are_opposite():
    arm, forearm = (still("bras_2r").free_body([solid]) for solid in "12")
    assert ways(arm, JOINT_INK)[2:] == [(-x, -y) for x, y in ways(forearm, JOINT_INK)]
    assert (turning(arm), turning(forearm)) == ([1, -1], [1])


def test_a_set_shows_no_inner_action():
    sheet = still("bras_2r").free_body(["1", "2"])
    assert len(ways(sheet, JOINT_INK)) == 2
    assert turning(sheet) == [1]


def test_the_friction_cone_opens_by_atan_f_into_the_solid():
    sheet = still("echelle").free_body(["1"])
    (cone,) = [shape.points for shape in sheet.shapes if shape.pen.fill == "#77777722"]
    apex, left, right, _ = cone
    assert [x / y for x, y in (left - apex, right - apex)] == pytest.approx([-0.4, 0.4])
    assert left[1] > apex[1]


@pytest.mark.parametrize("name", TRAINS)
def test_a_train_meshes_and_no_bar_crosses(name):
    train = unfolded(still(name).diagram)
    assert laid_out(train, "0").crossings == 0
    for wheel in train.wheels:
        assert all(abs(pitch - wheel.height) == wheel.radius for pitch in wheel.meshes)
    meshes = [(wheel.column, pitch) for wheel in train.wheels for pitch in wheel.meshes]
    assert all(meshes.count(each) == 2 for each in meshes)
    gears = still(name).diagram.model.transmissions
    assert len(meshes) == 2 * sum(train.twins.keys().isdisjoint(gear.solids) for gear in gears)


def test_one_planet_stands_for_its_twins():
    found = texts(still("twin_planets").scheme())
    assert found[-1] == "Not drawn, being alike: 4 ≡ 2"
    assert "planet" in found and "second planet" not in found


def test_a_hole_is_where_its_mass_is_missing():
    diagram = still(str(DATA / "masses" / "drilled_flywheel.yaml")).diagram
    disc, hole = (
        s for s in in_order(diagram.shapes(0)) if s.pen.width == 0.8 and s.pen.fill != "none"
    )
    radii = [np.ptp(each.points[:, 0]) / 2 / diagram.scale for each in (disc, hole)]
    assert radii == pytest.approx([0.1, 0.02], rel=0.01)
    assert hole.pen.fill == WHITE
    assert hole.points[1:].mean(axis=0) == pytest.approx(diagram.poses.points["H"][0, :2], abs=0.1)


@pytest.mark.parametrize(
    ("force", "names"),
    [("-k*x - c*x_dot", {"k", "c"}), ("-c*x_dot", {"c"}), ("m*g - c*x_dot", set())],
)
def test_a_damper_is_drawn_unless_it_would_hide_a_force(force, names):
    text = (DATA / "motion" / "block.yaml").read_text(encoding="utf-8")
    text = text.replace("-k*x*x0 - c*x_dot*x0", f"({force})*x0")
    sheet = StillDiagram(Problem(parse_description(text, "a.yaml"))).scheme()
    assert {"k", "c"} & set(texts(sheet)) == names


def test_the_angle_of_a_pendulum_goes_from_the_vertical_to_its_rod():
    diagram = still("double_pendule").diagram
    _, (arc, _, _), *_ = angle_marks(diagram).shapes
    rod = diagram.poses.points["A"][0, :2]
    assert arc[0] / np.linalg.norm(arc[0]) == pytest.approx([0, -1])
    assert arc[-1] / np.linalg.norm(arc[-1]) == pytest.approx(rod / np.linalg.norm(rod), abs=0.15)


def test_a_screw_bears_the_torques_of_its_thread_and_of_its_friction():
    sheet = still("cric_a_vis").free_body(["1"])
    assert {"p Z₁₂/(2 π)", "N₀₁"} <= set(texts(sheet))
    # C + N01 − Cf12 − p Z12 / 2π = 0. Seen from above, an arrow about +z turns anticlockwise.
    rings = [
        line for line in lines(sheet, JOINT_INK) if np.ptp(line[:, 0]) > 2 * np.ptp(line[:, 1]) > 1
    ]
    senses = [np.sign(np.linalg.det(np.diff(line[:3], axis=0))) for line in rings]
    assert sorted(np.multiply(senses, turning(sheet))) == [-1, -1, 1]


def test_a_ball_that_rolls_from_the_pole_of_its_angles_is_drawn_and_filmed(tmp_path):
    (file := tmp_path / "ball.yaml").write_text(BALL)
    for line in ("draw -o {}/a.svg", "animate --until 1s --steps 3 -o {}/a.html"):
        command, *options = (word.format(tmp_path) for word in line.split())
        result = CliRunner().invoke(commands, [command, str(file), *options])
        assert result.exit_code == 0, result.stderr
    assert '"t = 0.5 s"' in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_stepped_planet_has_two_wheels_on_one_axis():
    train = unfolded(still("stepped_planet").diagram)
    large, small = (wheel for wheel in train.wheels if wheel.solid == "2")
    assert large.height == small.height
    assert large.column != small.column
    assert large.radius / small.radius == pytest.approx(2, rel=0.2)


def test_a_joint_that_the_file_only_implies_is_drawn_too():
    path = DATA / "typed" / "rolling_cylinder.yaml"
    assert "θ" in texts(still(str(path)).scheme())
    assert ways(still(str(path)).free_body(["1"]), LOAD_INK) == [(0, -1)]


def test_a_cam_has_the_profile_of_its_law():
    diagram = still("cam", a=0.0).diagram
    wires = (piece for piece in diagram.pieces if isinstance(piece, Wire) and piece.solid == "1")
    x, y, _ = max((wire.points for wire in wires), key=len).T / diagram.scale
    # The follower meets, after a turn by a, the point that is at 90° − a on the cam.
    np.testing.assert_allclose(np.hypot(x, y), 0.04 + 0.01 * x / np.hypot(x, y), atol=1e-9)
    assert not any(isinstance(piece, TieLine) for piece in diagram.pieces)


def test_bevel_gears_narrow_toward_where_their_axes_meet():
    diagram = still("bevel").diagram
    cones = [p.faces for p in diagram.pieces if isinstance(p, ConvexBody) and p.solid != "0"]
    assert len(cones) == 2
    for back, front in cones:
        np.testing.assert_allclose(np.cross(back, front), 0, atol=1e-6)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("maxpid --kind isolation --isolate 2+3 --view 3d", None),
        ("engrenage --view side --bare", None),
        ("maxpid --kind isolation", "go together"),
        ("maxpid --isolate 1", "go together"),
        ("maxpid --kind isolation --isolate 0", "is the ground"),
        ("maxpid --kind graph --bare", "does not apply"),
        ("maxpid --view side", "train of spur gears"),
    ],
)
def test_the_options(tmp_path, line, cause):
    output = tmp_path / "a.svg"
    result = CliRunner().invoke(
        commands, ["draw", *line.split(), "-o", str(output), "--lang", "en"]
    )
    assert (result.exit_code, output.exists()) == ((2, False) if cause else (0, True))
    assert (cause or "") in result.stderr
