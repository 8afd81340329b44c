"""Imported robots against homogeneous transforms and d'Alembert's principle, and bad files."""

import json
import math

import numpy as np
import pytest

import mechsolve
from mechsolve.importing import xml_elements
from mechsolve.importing.quarter_turns import meant_angle
from support.running import run

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")

KEYS = ("ixx", "iyy", "izz", "iyz", "ixz", "ixy")
ZERO = (0, 0, 0)


def spaced(numbers):
    return " ".join(map(str, numbers))


def origin(xyz=ZERO, rpy=ZERO):
    return f'<origin xyz="{spaced(xyz)}" rpy="{spaced(rpy)}"/>'


def link(name, mass=None, inertia=(0,) * 6, xyz=ZERO, rpy=ZERO):
    terms = " ".join(f'{key}="{term}"' for key, term in zip(KEYS, inertia, strict=True))
    inertial = f'<inertial>{origin(xyz, rpy)}<mass value="{mass}"/><inertia {terms}/></inertial>'
    return f'<link name="{name}">{"" if mass is None else inertial}</link>'


def joint(name, kind, parent, child, axis=(0, 1, 0), xyz=ZERO, rpy=ZERO, more=""):
    ends = f'<parent link="{parent}"/><child link="{child}"/><axis xyz="{spaced(axis)}"/>'
    return f'<joint name="{name}" type="{kind}">{ends}{origin(xyz, rpy)}{more}</joint>'


def robot(*parts):
    return "\n".join(['<robot name="test">', *parts, "</robot>"])


def pendulum(name="j", kind="revolute", bob=None, **more):
    return robot(
        link("a"), bob or link("b", 2, xyz=(0.5, 0, 0)), joint(name, kind, "a", "b", **more)
    )


@pytest.fixture
def importing(tmp_path):
    def outcome(text, *flags):
        (tmp_path / "r.urdf").write_text(text, encoding="utf-8")
        return run("import", tmp_path / "r.urdf", "-o", tmp_path / "r.yaml", "--json", *flags)

    return outcome


@pytest.fixture
def imported(importing, tmp_path):
    def loaded(text, *flags):
        outcome = importing(text, *flags)
        assert outcome.code == 0, outcome.stderr
        return mechsolve.load(tmp_path / "r.yaml"), json.loads(outcome.stdout), outcome.stderr

    return loaded


# The slide follows the first. Each row: type, axis, xyz, rpy.
CHAIN = [
    ("continuous", (0, 1, 1), (0.1, 0, 0.2), (0.3, -0.4, 0.5)),
    ("fixed", (1, 0, 0), (0, 0.3, 0), (0, 0.7, 0)),
    ("prismatic", (0, -3, 4), (0.2, 0.1, 0), (1.2, 0, 0)),
    ("revolute", (-1, 0, 0), (0, 0, 0.4), (0, 0.2, -2)),
]
BODY = {"inertia": (4, 5, 6, 0.3, -0.2, 0.5), "xyz": (0.1, -0.2, 0.05), "rpy": (0.6, 0.1, -0.9)}
MASSES = [1.5, 0, 2, 0.7]


def about(axis, angle):
    """Rodrigues' formula."""
    cross = np.cross(np.eye(3), axis) / np.linalg.norm(axis)
    return np.eye(3) + math.sin(angle) * cross + (1 - math.cos(angle)) * cross @ cross


def from_rpy(rpy):
    roll, pitch, yaw = map(about, np.eye(3), rpy)
    return yaw @ pitch @ roll


def poses(q):
    """The origin, the centre of mass and the inertial frame of each link of the chain."""
    place, turn, found = np.zeros(3), np.eye(3), []
    for (kind, axis, xyz, rpy), value in zip(CHAIN, (q[0], 0, 0.2 - 0.1 * q[0], q[1]), strict=True):
        place, turn = place + turn @ xyz, turn @ from_rpy(rpy)
        if kind == "prismatic":
            place = place + value * turn @ axis / np.linalg.norm(axis)
        else:
            turn = turn @ about(axis, value)
        found.append((place, place + turn @ BODY["xyz"], turn @ from_rpy(BODY["rpy"])))
    return found


def twists(q, rates, h=1e-4):
    """Of each link, by central differences: its origin's and its centre's velocities, and Ω."""
    return [
        np.array([b[0] - a[0], b[1] - a[1], np.cross(a[2].T, b[2].T).sum(axis=0) / 2]) / (2 * h)
        for a, b in zip(poses(q - h * rates), poses(q + h * rates), strict=True)
    ]


def virtual_powers(q, rates, accelerations, h=1e-4):
    xx, yy, zz, yz, xz, xy = BODY["inertia"]
    inertia = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])

    def momenta(t):
        at = q + t * rates + t * t / 2 * accelerations
        bodies = zip(MASSES, poses(at), twists(at, rates + t * accelerations), strict=True)
        return np.array(
            [
                [m * v + m * np.array([0, 0, 9.81 * t]), r @ inertia @ r.T @ w]
                for m, (_, _, r), (_, v, w) in bodies
            ]
        )

    needed = (momenta(h) - momenta(-h)) / (2 * h)
    return [np.sum(needed * np.array(twists(q, unit))[:, 1:]) for unit in np.eye(2)]


def test_a_spatial_chain_has_the_velocities_and_efforts_of_its_transforms(imported):
    mimic = '<mimic joint="j0" multiplier="-0.1" offset="0.2"/>'
    mechanism, names, _ = imported(
        robot(
            *(link(f"l{i + 1}", mass, **BODY) for i, mass in enumerate(MASSES)),
            link("l0"),
            *(
                joint(f"j{i}", row[0], f"l{i}", f"l{i + 1}", *row[1:], more=mimic * (i == 2))
                for i, row in reversed(list(enumerate(CHAIN)))
            ),
            '<transmission><joint name="j0"/></transmission>',
        )
    )
    assert (list(names["actuators"]), list(names["variables"])) == (
        ["j0", "j3"],
        ["j0", "j2", "j3"],
    )
    state = np.array([[0.4, -1.1], [0.9, 1.7], [-2, 0.6]])
    at = {
        names["variables"][name] + rate: state[order, index]
        for index, name in enumerate(names["actuators"])
        for order, rate in enumerate(("", "_dot", "_ddot"))
    }
    velocity = mechanism.value(f"V({names['points']['l4']},{names['solids']['l4']}/0)", at)
    assert velocity == pytest.approx(twists(*state[:2])[-1][0], rel=1e-6)
    efforts = [mechanism.value(name, at) for name in names["actuators"].values()]
    assert efforts == pytest.approx(virtual_powers(*state), rel=1e-5)


@pytest.mark.parametrize("kind", ["planar", "floating"])
def test_a_joint_of_several_freedoms_has_an_actuator_for_each(kind, imported):
    mechanism, names, notes = imported(pendulum(kind=kind))
    held = {"planar": [19.62, 0, -9.81], "floating": [0, 0, 19.62, 0, -9.81, 0]}[kind]
    assert [mechanism.value(each) for each in names["actuators"]["j"]] == pytest.approx(held)
    assert "massless" in notes


@pytest.mark.parametrize(
    "name", ["t", "g", "m", "pi", "sin", "x1", "1", "a-b c", "é", "q_dot", "O_b", "no", "#: [&#10;"]
)
def test_any_name_gives_a_variable(name, imported):
    mechanism, names, _ = imported(pendulum(name))
    (variable,), (torque,) = names["variables"].values(), names["actuators"].values()
    assert mechanism.value(torque, {variable: 1}) == pytest.approx(-9.81 * math.cos(1))


def test_names_that_differ_stay_apart(imported):
    joints = joint("a-b", "revolute", "o", "a-b"), joint("a_b", "revolute", "o", "a_b")
    _, names, _ = imported(robot(link("o"), link("a-b"), link("a_b"), *joints))
    assert names["variables"] == {"a-b": "a_b_2", "a_b": "a_b"}
    assert len(set(names["points"].values())) == 3


@pytest.mark.parametrize(
    ("angle", "quarters"), [(1.57, 1), (-1.571, -1), (1.57075, 1), (3.14, 2), (4.7124, 3)]
)
def test_a_rounded_quarter_turn_is_recognised(angle, quarters):
    assert meant_angle(angle) == quarters * math.pi / 2


@pytest.mark.parametrize("angle", [1.6, 1.5712, 0.001, 0.785, 3.1])
def test_another_angle_is_kept(angle):
    assert meant_angle(angle) == angle


def test_exact_keeps_a_rounded_quarter_turn(imported):
    for flags, angle in (((), math.pi / 2), (("--exact",), 1.571)):
        mechanism, _, notes = imported(pendulum(rpy=(0, 1.571, 0)), *flags)
        assert mechanism.value("C_j") == pytest.approx(-9.81 * math.cos(angle), abs=1e-12)
        assert ("--exact" in notes) == (not flags)


def test_an_impossible_inertia_keeps_its_largest_moment(imported):
    for axis, moment in (((0, 0, 1), 5), ((1, 0, 0), 2.5)):
        text = pendulum(bob=link("b", 1, (1, 1, 5, 0, 0, 0)), axis=axis)
        mechanism, _, notes = imported(text)
        assert mechanism.value("C_j", {"q_j_ddot": 1}) == pytest.approx(moment)
        assert "impossible inertia" in notes


def test_what_is_left_out_is_said_and_kept_in_the_file(imported, tmp_path):
    more = '<limit lower="-1" upper="2"/><dynamics damping="0.1"/><mimic joint="k"/><calibration/>'
    notes = imported(pendulum(more=more))[2]
    for said in ("limits", "damping", "does not have", "<calibration>"):
        assert said in notes and said in (tmp_path / "r.yaml").read_text(encoding="utf-8")


def test_edits_are_only_replaced_by_force(importing, tmp_path):
    assert importing(pendulum()).code == importing(pendulum("k")).code == 0
    path = tmp_path / "r.yaml"
    path.write_text(edited := path.read_text().replace("2 kg", "3 kg"))
    assert (importing(pendulum()).code, path.read_text()) == (2, edited)
    assert importing(pendulum(), "--force").code == 0 and "2 kg" in path.read_text()
    assert run("import", tmp_path / "r.urdf").stdout == path.read_text()
    assert run("import", tmp_path / "r.urdf", "-o", tmp_path / "r.urdf", "--force").code == 2


TWO = link("a"), link("b")
REFUSED = {
    "ends too early": pendulum()[:-9],
    "r.urdf:3: this is not well-formed": robot(link("a"), "<link></joint>"),
    "DTD and its": '<!DOCTYPE r [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><robot name="&b;"/>',
    "DOCTYPE": '<!DOCTYPE r SYSTEM "other.dtd"><robot/>',
    "nested": "<a>" * 1000,
    "not a URDF": "<sdf/>",
    "no `<link>`": robot(),
    "no joint, so": robot(link("a")),
    "run `xacro`": pendulum(xyz=("${L}", 0, 0)),
    "xacro:include": robot(*TWO, '<xacro:include filename="other.urdf"/>'),
    "three numbers": pendulum(xyz=("0,5", 0, 0)),
    "not `nan`": pendulum(bob=link("b", "nan")),
    "too large": pendulum(xyz=("1e999", 0, 0)),
    "negative": pendulum(bob=link("b", -1)),
    "is zero": pendulum(axis=ZERO),
    "type `ball`": pendulum(kind="ball"),
    "more than one": pendulum(more=origin((1, 0, 0))),
    "itself": pendulum(more='<mimic joint="j"/>'),
    "unknown link `c`": robot(*TWO, joint("j", "fixed", "a", "c")),
    "given twice": robot(*TWO, link("a")),
    "no joint ties": robot(*TWO),
    "two joints": robot(*TWO, joint("j", "fixed", "a", "b"), joint("k", "fixed", "a", "b")),
    "a loop": robot(*TWO, joint("j", "fixed", "a", "b"), joint("k", "fixed", "b", "a")),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_bad_file_is_refused_with_its_cause(cause, importing, tmp_path):
    outcome = importing(REFUSED[cause])
    assert outcome.code == 2 and cause in outcome.stderr
    assert [each.name for each in tmp_path.iterdir()] == ["r.urdf"]


@pytest.mark.parametrize("bound", ["MAX_BYTES", "MAX_ELEMENTS"])
def test_a_huge_file_is_refused(bound, importing, monkeypatch):
    monkeypatch.setattr(xml_elements, bound, 5)
    outcome = importing(pendulum())
    assert outcome.code == 2 and "at most" in outcome.stderr
