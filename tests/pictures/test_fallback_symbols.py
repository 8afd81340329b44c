"""A kind of joint or of transmission that the pictures have never heard of is still drawn."""

from dataclasses import dataclass

import numpy as np
import pytest

from mechsolve.description.reader import parse_description
from mechsolve.language.plain_text import plain
from mechsolve.model.joints import joint_types
from mechsolve.model.joints.joint import JointType
from mechsolve.model.joints.transmissions.wheels import SizedWheels
from mechsolve.pictures.animation.film import Film
from mechsolve.pictures.animation.page import page_text
from mechsolve.pictures.diagram.composition.kinematic_diagram import Diagram
from mechsolve.pictures.diagram.joints.symbol_table import SYMBOL_STYLES
from mechsolve.pictures.diagram.scene.pieces import Lozenge, TieLine, Wire
from mechsolve.pictures.diagram.scene.poses import Poser
from mechsolve.pictures.diagram.still_figure import scheme_figure
from mechsolve.pictures.drawing.sheet import DASHED
from mechsolve.pictures.figures.joint_graph import graph_figure
from mechsolve.pictures.figures.plane_figures import plane_figures
from mechsolve.problem.problem import Problem
from mechsolve.problem.ranges import Range
from support.joints_to_draw import FILES

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")

MADE_UP = """
solids: [0, 1, 2, 3]
points: {O: origin, A: O + 0.1*x0, P: O + 0.1*y0, D: Q + 0.03*y3}
joints:
  - {type: gudgeon, solids: [0, 1], at: O, axis: z0, angle: alpha}
  - {type: pivot, solids: [0, 2], at: A, axis: z0, angle: beta}
  - {type: magnets, solids: [1, 2], teeth: [4, 8]}
  - {type: runner, solids: [0, 3], at: [P, Q], axis: x0, distance: x}
inputs: [alpha, x]
"""


@dataclass(frozen=True, eq=False)
class Magnets(SizedWheels):
    names = ("aimants", "magnets")
    keys = "teeth? radii? carrier?"

    @classmethod
    def read(cls, record, kind, framework):
        return cls.sized(record, kind, framework, -1)


@pytest.fixture
def problem(monkeypatch):
    magnets = JointType(Magnets.names, Magnets.keys, is_transmission=True)
    gudgeon = JointType(("tourillon", "gudgeon"), "at axis angle?", 1, "", "XYZMN")
    runner = JointType(("coulisseau", "runner"), "at axis distance?", 0, "x", "YZLMN")
    monkeypatch.setitem(joint_types.TRANSMISSION_OF, magnets, Magnets)
    for kind in (magnets, gudgeon, runner):
        monkeypatch.setitem(joint_types._BY_NAME, kind.english, kind)
    return Problem(parse_description(MADE_UP, "a.yaml"))


def pieces(diagram, kind):
    return [piece for piece in diagram.pieces if isinstance(piece, kind)]


def test_the_diagram_has_a_lozenge_for_a_joint_and_a_dashed_line_for_a_transmission(problem):
    poser = Poser(problem, {})
    diagram = Diagram(problem, poser, poser.table({}))
    centres = [diagram.poses.points[name][0] for name in "OQ"]
    np.testing.assert_allclose([each.centre for each in pieces(diagram, Lozenge)], centres)
    (line,) = pieces(diagram, TieLine)
    assert (line.solids, line.pen.dashes) == (("1", "2"), DASHED)


def test_the_slot_covers_the_stroke(problem):
    poser = Poser(problem, {})
    diagram = Diagram(problem, poser, poser.table({"x": np.linspace(0, 0.08, 5)}))
    (slot,) = (w.points for w in pieces(diagram, Wire) if w.solid == "0" and len(w.points) == 5)
    track = diagram.poses.points["Q"][:, :2]
    assert (slot[:, :2].min(axis=0) < track).all()
    assert (track < slot[:, :2].max(axis=0)).all()


def test_the_animation_the_graph_and_the_plane_figures_show_them(problem):
    film = Film(problem, [Range("alpha", 0.0, 1.0)], 3, {})
    assert "α = 57.3°" in [reading.plain for reading in film.readings()]
    assert "<svg" in page_text(film)
    texts = {label.words.plain for label in graph_figure(problem).sheet.labels}
    assert {"gudgeon", "runner", "magnets"} <= texts
    assert [plain(figure.angle) for figure in plane_figures(problem)] == ["alpha", "beta"]


@pytest.mark.parametrize("name", ["shaft", "cardan", "contacts", "screw_jack", "slotted_lever"])
def test_any_freedoms_can_be_drawn_with_no_row(monkeypatch, name):
    for kind in list(SYMBOL_STYLES):
        monkeypatch.delitem(SYMBOL_STYLES, kind)
    problem = Problem(parse_description(FILES[name], name))
    poser = Poser(problem, {})
    assert len(pieces(Diagram(problem, poser, poser.table({})), Lozenge)) == len(
        problem.model.joints
    )
    assert all(np.isfinite(shape.points).all() for shape in scheme_figure(problem).sheet.shapes)
