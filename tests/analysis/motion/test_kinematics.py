"""Open chains, against rotation matrices and finite differences."""

import random

import numpy as np
import pytest

import mechsolve
from support.chains import Chain
from support.mappings import joint, mechanism, pivot
from support.paper import INSTANTS, close, derivatives, differences, evaluated, moved, rotation
from support.running import as_json, result, written

pytestmark = pytest.mark.filterwarnings("ignore::mechsolve.MechsolveWarning")
SEEDS = range(9)


def options(state):
    return [word for name, value in state.items() for word in ("--at", f"{name}={value}")]


def expected_motion(chain, solid, ref):
    """V and A, in the ground's basis, of the point of `solid` that is now at E, seen from `ref`."""
    now = chain.poses(chain.state)
    if solid is not None:
        local = now[solid][0].T @ (chain.end(chain.state) - now[solid][1])

    def seen(time):
        at = moved(chain.state, time)
        poses = chain.poses(at)
        point = chain.end(at) if solid is None else poses[solid][1] + poses[solid][0] @ local
        return now[ref][0] @ poses[ref][0].T @ (point - poses[ref][1])

    return derivatives(seen)


@pytest.mark.parametrize("seed", SEEDS)
def test_values_and_printed_formulas_match_rotation_matrices(tmp_path, seed):
    chain = Chain(seed)
    arm = mechsolve.load(written(tmp_path, chain.described))
    solid, ref = chain.rng.sample(range(chain.last + 1), 2)
    expected = {"OE": chain.end(chain.state)}
    for whose, seen_from in ((chain.last, 0), (solid, ref), (None, ref)):
        tail = f"(E/{seen_from})" if whose is None else f"(E,{whose}/{seen_from})"
        expected[f"V{tail}"], expected[f"A{tail}"] = expected_motion(chain, whose, seen_from)
    spin = derivatives(lambda time: chain.poses(moved(chain.state, time))[-1][0])[0]
    skew = spin @ chain.poses(chain.state)[-1][0].T
    expected[f"Omega({chain.last}/0)"] = [skew[2, 1], skew[0, 2], skew[1, 0]]
    for text, vector in expected.items():
        close(arm.value(text, chain.state), vector, 1e-6)
        close(arm.value(arm.formula(text).plain, chain.state), vector, 1e-6)


@pytest.mark.parametrize("seed", SEEDS[:5])
def test_projected_formulas_and_norms_hold_outside_the_solver(tmp_path, seed):
    chain = Chain(seed)
    path = written(tmp_path, chain.described)
    basis = chain.rng.randint(0, chain.last)
    columns = chain.poses(chain.state)[basis][0]
    names = chain.parameters | chain.state
    speed = expected_motion(chain, chain.last, 0)[0]
    found = result("velocity", path, "--point", "E", "--basis", basis, *options(chain.state))
    units = {f"{letter}{basis}": unit for letter, unit in zip("xyz", np.eye(3), strict=True)}
    close(found["value"], columns.T @ speed, 1e-6)
    close(evaluated(found["formula"], names | units), columns.T @ speed, 1e-6)
    norm = result("velocity", path, "--point", "E", "--norm")["formula"]
    close(evaluated(norm, names), np.linalg.norm(speed), 1e-6)


@pytest.mark.parametrize("seed", SEEDS[:5])
def test_direct_differentiation_agrees_with_composition(tmp_path, seed):
    chain = Chain(seed + 100)
    path = written(tmp_path, chain.described)
    arm, n, k = mechsolve.load(path), chain.last, chain.rng.randint(1, chain.last - 1)
    speed, acceleration = expected_motion(chain, n, 0)
    composed = f"A(E,{n}/{k}) + A(E,{k}/0) + 2*cross(Omega({k}/0), V(E,{n}/{k}))"
    close(arm.value(arm.formula(composed).plain, chain.state), acceleration, 1e-6)
    for method in ("direct", "composition"):
        found = result("velocity", path, "--point", "E", "--method", method)["formula"]
        close(arm.value(found, chain.state), speed, 1e-6)


# Each row: the keys, the freedoms, and what the joint keeps at zero.
BOTH = ["P", "Q"]
JOINT_TABLE = {
    "pivot|revolute": ({"at": "P", "axis": "y1"}, 1, ["y2 - y1"]),
    "glissière|prismatic": ({"at": BOTH, "axis": "y1"}, 1, ["cross(PQ, y1)", "Omega(2/1)"]),
    "hélicoïdale|helical": (
        {"at": BOTH, "axis": "y1", "pitch": "r"}, 1, ["V(Q,2/1) - r/(2*pi)*Omega(2/1)", "y2 - y1"]
    ),
    "pivot glissant|cylindrical": ({"at": BOTH, "axis": "y1"}, 2, ["cross(PQ, y1)", "y2 - y1"]),
    "cardan|Rotule-a-doigt|universal": ({"at": "P", "axes": ["y1", "z2"]}, 2, ["y1.z2"]),
    "rotule|SPHERIQUE|spherical": ({"at": "P"}, 3, ["V(P,2/1)"]),
    "appui plan|planar": ({"at": BOTH, "normal": "y1"}, 3, ["PQ.y1", "y2 - y1"]),
    "linéaire annulaire|sphère-cylindre|sphere_cylinder": (
        {"at": BOTH, "axis": "y1"}, 4, ["cross(PQ, y1)"]
    ),
    "linéaire rectiligne|cylindre-plan|cylinder-plane": (
        {"at": BOTH, "normal": "y1", "axis": "z2", "radius": "r"}, 4, ["PQ.y1 - r", "z2.y1"]
    ),
    "ponctuelle|sphère-plan|sphere-plane": (
        {"at": BOTH, "normal": "y1", "radius": "r"}, 5, ["PQ.y1 - r"]
    ),
    "encastrement|complète|fixed": ({"at": "P"}, 0, ["V(E,2/1)", "x2 - x1"]),
}  # fmt: skip


@pytest.mark.parametrize("names", JOINT_TABLE)
def test_each_joint_keeps_its_geometry_and_its_rates_are_derivatives(tmp_path, names):
    keys, freedoms, zeros = JOINT_TABLE[names]
    rng = random.Random(names)
    for name in names.split("|"):
        described = mechanism(
            {"a": 0.5, "b": 0.3, "r": 0.2},
            {"P": "O + a*x1", "E": f"{keys['at'][-1]} + b*x2 + a*y2 + r*z2"},
            [pivot(0, 1, "O", "alpha"), {"type": name, "solids": [1, 2], **keys}],
        )
        arm = mechsolve.load(written(tmp_path, described))
        assert len(arm.inputs) == 1 + freedoms
        state = {q + rate: rng.uniform(-2, 2) for q in arm.inputs for rate in ("", "_dot", "_ddot")}
        rates = differences(arm.value("OE", moved(state, INSTANTS)))
        for text, rate in zip(("V(E,2/0)", "A(E,2/0)"), rates, strict=True):
            close(arm.value(text, state), rate, 1e-6)
            close(arm.value(arm.formula(text).plain, state), rate, 1e-6)
        for zero in zeros:
            close(arm.value(zero, state), 0)


@pytest.mark.parametrize("kind", ["pivot", "glissière", "hélicoïdale", "pivot glissant"])
def test_reversing_a_joint_only_changes_signs(tmp_path, kind):
    keys = {"angle": "q"} if kind != "glissière" else {}
    keys |= (
        {"pitch": 0.3} if kind == "hélicoïdale" else {} if kind == "pivot" else {"distance": "d"}
    )
    at = ["P", "P"] if kind == "pivot" else BOTH
    found = []
    for way in (1, -1):
        where = "P" if kind == "pivot" else at[::way]
        described = mechanism(
            {"a": 0.5},
            {"P": "O + a*x1", "E": f"{at[1]} + a*x2"},
            [pivot(0, 1, "O", "alpha"), joint(kind, *[1, 2][::way], where, axis="y1", **keys)][
                ::way
            ],
        )
        arm = mechsolve.load(written(tmp_path, described))
        state = {
            name + rate: value * (1 if name == "alpha" else way)
            for name in arm.inputs
            for rate, value in (("", 0.4), ("_dot", 1.3), ("_ddot", -0.6))
        }
        found.append([arm.value(arm.formula(text).plain, state) for text in ("OE", "A(E,2/0)")])
    close(*found)


def test_a_reversed_ball_joint_gives_the_inverse_rotation(tmp_path):
    described = mechanism(
        {"a": 1}, {"E": "O + a*x1"}, [joint("rotule", 1, 0, "O", angles=["p", "q", "r"])]
    )
    arm = mechsolve.load(written(tmp_path, described))
    turned = rotation("z", 0.3) @ rotation("x", 0.5) @ rotation("z", 1.1)
    close(arm.value("OE", {"p": 0.3, "q": 0.5, "r": 1.1}), turned[0])


def test_an_axis_may_be_oblique_and_of_any_length(tmp_path):
    described = mechanism({"a": 2}, {"E": "O + a*x1"}, [pivot(0, 1, "O", "q", "x0 + 2*y0 - 2*z0")])
    arm, axis = mechsolve.load(written(tmp_path, described)), np.array([1, 2, -2]) / 3
    place, state = 2 * rotation(axis, 0.8)[:, 0], {"q": 0.8, "q_dot": 3}
    close(arm.value("OE", state), place)
    close(arm.value(arm.formula("V(E,1/0)").plain, state), np.cross(3 * axis, place))


@pytest.mark.parametrize("seed", range(4))
def test_cylindrical_and_spherical_coordinates(tmp_path, seed):
    chain = Chain(seed + 200)
    path = written(tmp_path, chain.described)
    x, y, z = chain.end(chain.state)
    for system, expected in {
        "cylindrical": [np.hypot(x, y), np.arctan2(y, x), z],
        "spherical": [np.linalg.norm([x, y, z]), np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)],
    }.items():
        asked = ("position", path, "--point", "E", "--coordinates", system, *options(chain.state))
        for found, value in zip(as_json(*asked)["results"], expected, strict=True):
            names = chain.parameters | chain.state
            close(np.exp(1j * found["value"]), np.exp(1j * value))
            if all(evaluated(condition, names) for condition in found.get("valid_when", ())):
                close(np.exp(1j * evaluated(found["formula"], names)), np.exp(1j * value))


def test_spherical_coordinates_are_written_for_the_start_pose():
    found = as_json("position", "gyroscope", "--point", "G", "--coordinates", "spherical")
    assert [each["formula"] for each in found["results"][:2]] == ["L", "theta"]


@pytest.mark.parametrize("seed", range(4))
def test_the_central_axis_is_where_the_velocity_is_along_omega(tmp_path, seed):
    chain = Chain(seed + 300)
    path = written(tmp_path, chain.described)
    answer = as_json("twist", path, "--solid", chain.last, "--point", "E", *options(chain.state))
    omega, speed, centre, *pitch = (np.array(each["value"]) for each in answer["results"])
    close(speed, expected_motion(chain, chain.last, 0)[0], 1e-6)
    slide = speed + np.cross(omega, centre - chain.end(chain.state))
    close(slide, (pitch[0] if pitch else 0) * omega / (2 * np.pi))
    assert answer["motion"] == ("screw" if np.linalg.norm(slide) > 1e-6 else "rotation")


@pytest.mark.parametrize(
    ("asked", "motion"),
    [
        ("trottoir_roulant --solid 2", "translation"),
        ("parallelogramme --solid 2", "translation"),
        ("gyroscope --solid 3", "rotation"),
        ("turbine --solid 1", "screw"),
        ("maxpid --solid 3 --ref 2", "screw"),
        ("micromoteur --solid 2 --at alpha=90deg", "translation"),
        ("micromoteur --solid 3 --at alpha=0", "rest"),
    ],
)
def test_twist_names_the_motion(asked, motion):
    assert as_json("twist", *asked.split())["motion"] == motion


def test_the_rod_turns_about_the_meeting_of_the_two_normals():
    centre = as_json("twist", "micromoteur", "--solid", 2, "--at", "alpha=0.5")["results"][2]
    x = 0.01 * np.cos(0.5) + np.sqrt(0.035**2 - (0.01 * np.sin(0.5)) ** 2)
    close(centre["value"], [x, x * np.tan(0.5), 0])


def test_a_spinning_ball_slides_rolls_and_pivots(tmp_path):
    described = mechanism(
        {"R": 0.1},
        {"I": "C - R*z0"},
        [joint("ponctuelle", 0, 1, ["O", "C"], normal="z0", radius="R")],
    )
    path = written(tmp_path, described)
    arm, rng = mechsolve.load(path), random.Random(1)
    state = {name + rate: rng.uniform(-1, 1) for name in arm.inputs for rate in ("", "_dot")}
    answer = as_json("twist", path, "--solid", 1, *options(state))
    found = {each["name"]: each["value"] for each in answer["results"]}
    omega, speed = arm.value("Omega(1/0)", state), arm.value("V(C,1/0)", state)
    close(found["sliding"], speed + np.cross(omega, [0, 0, -0.1]))
    close(found["rolling"], omega * [1, 1, 0])
    close(found["pivoting"], omega * [0, 0, 1])


def test_the_contact_point_of_a_cam_has_a_path_in_each_solid():
    cam, theta = mechsolve.load("came"), np.linspace(0, 6, 7)
    in_cam = np.stack([0.005 + 0.02 * np.sin(theta), 0.02 * np.cos(theta), 0 * theta], axis=1)
    close(cam.value("OI", {"theta": theta}, basis="1"), in_cam)
    close(cam.value("AI", {"theta": theta}, basis="2"), np.outer(np.cos(theta), [0.005, 0, 0]))
    state = {"theta": 0.4, "theta_dot": 3, "theta_ddot": 0}
    close(cam.value("A(I/1)", state), [0, -0.02 * 9, 0])
    close(cam.value("A(I,1/0)", state), -9 * cam.value("OI", state))
