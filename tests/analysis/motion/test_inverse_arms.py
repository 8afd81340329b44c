"""The inverse model of serial arms, held against a forward model written with matrices."""

import numpy as np
import pytest

from support.paper import close, rotation
from support.running import as_json, run, written
from support.serial_arms import SerialArm, typed, valid_branches

PLANAR = "Rz ax Rz bx Rz cx"
PUMA = "Rz az Ry bx Ry cx Rx Ry Rx dx"
FIVE_AXES = "Rz az Ry bx Ry cx Ry Rx dx"


def solved(tmp_path, arm, pose, oriented=True, digits=17):
    place, matrix = arm.forward(pose)
    options = ["--target", typed(place), *(["--orientation", typed(matrix, digits)] * oriented)]
    return as_json("inverse", written(tmp_path, arm.described()), "--point", "E", *options)


def assert_solves(arm, solutions, pose, oriented=True, within=1e-6):
    """Each of them reaches the pose's target, and the pose is among them."""
    place, matrix = arm.forward(pose)
    found = [[each[name] for name in arm.names] for each in solutions]
    for each in found:
        close(arm.forward(each)[0], place, 1e-6)
        if oriented:
            close(arm.forward(each)[1], matrix, within)
    assert min(arm.apart(each, pose) for each in found) < 100 * within


def assert_laws_solve(arm, laws, poses, oriented=True):
    for pose in poses:
        branches = valid_branches(laws, arm.symbols(*arm.forward(pose)))
        assert_solves(arm, branches, pose, oriented)


@pytest.mark.parametrize(
    ("words", "count"),
    [
        (PLANAR, 2),
        ("Rz ax Rz bx Pz Rz cz", 2),
        ("Rz az ex Ry fy bx Ry gz cx Rx Ry Rx dx hz", 8),
        ("Rz az Ry dy Pz Rz Ry Rz cz", 8),
        ("Rz az Ry bx Ry cx Ry dy Rz ez Ry fy", 8),
    ],
    ids=["planar", "scara", "offsets", "stanford", "three parallel axes"],
)
def test_an_oriented_tool_has_every_branch_in_closed_form(tmp_path, words, count):
    rng = np.random.default_rng(0)
    arm = SerialArm(words, rng)
    pose = arm.random_pose(rng)
    answer = solved(tmp_path, arm, pose)
    laws = answer["results"]
    assert len({law["branch"] for law in laws}) == count
    assert_solves(arm, answer["solutions"], pose)
    valid = list(valid_branches(laws, arm.symbols(*arm.forward(pose))))
    assert len(answer["solutions"]) == len(valid)
    poses = [arm.random_pose(rng) for _ in range(4)]
    if count == 8:
        wrists = [(0, 1, 0), (1, 1, 1), (1, -1, 2), (2, 1, -1)]
        poses += [[0.3, 0.4, 0.5, *np.multiply(wrist, np.pi / 2)] for wrist in wrists]
    assert_laws_solve(arm, laws, poses)


@pytest.mark.parametrize("seed", range(8))
def test_a_random_arm_of_three_axes(tmp_path, seed):
    rng = np.random.default_rng(seed)
    while True:
        kinds, axes = rng.choice([*"RRP"], 3), rng.choice([*"xyz"], 6)
        letters = [each for pair in zip(kinds, "abc", strict=True) for each in pair]
        arm = SerialArm(" ".join(map("".join, zip(letters, axes, strict=True))), rng)
        pose = arm.random_pose(rng)
        slopes = [arm.forward(pose + step)[0] - arm.forward(pose)[0] for step in np.eye(3) * 1e-6]
        if abs(np.linalg.det(np.array(slopes) * 1e6)) > 1e-3:
            break
    answer = solved(tmp_path, arm, pose, oriented=False)
    assert_solves(arm, answer["solutions"], pose, oriented=False)
    poses = [pose, *(arm.random_pose(rng) for _ in range(10))]
    assert_laws_solve(arm, answer["results"], poses, oriented=False)


def test_an_offset_wrist_is_solved_in_numbers(tmp_path):
    rng = np.random.default_rng(1)
    arm = SerialArm("Rz az Ry bx Ry cx Rx dx Ry ez Rx fx", rng)
    pose = arm.random_pose(rng)
    assert_solves(arm, solved(tmp_path, arm, pose)["solutions"], pose)


@pytest.mark.parametrize("bend", [0, 1e-7])
def test_a_straight_wrist_lists_isolated_solutions_beside_the_family(tmp_path, bend):
    arm = SerialArm(PUMA, np.random.default_rng(0))
    pose = [0.3, -0.4, 0.9, 0.2, bend, 0.5]
    answer = solved(tmp_path, arm, pose)
    # Both shoulders have a straight wrist on one elbow, and two wrists on the other.
    assert sorted(answer["free"]) == [[]] * 4 + [["q4", "q6"]] * 2
    first = list(answer["solutions"][0].values())
    close(first, [0.3, -0.4, 0.9, 0, 0, 0.7], 1e-5)
    for each in answer["solutions"]:
        for found, wanted in zip(arm.forward(each.values()), arm.forward(pose), strict=True):
            close(found, wanted, 1e-6)


@pytest.mark.parametrize("words", [PUMA, FIVE_AXES, "Rz ax Rz bx"])
def test_a_rotation_typed_to_four_digits(tmp_path, words):
    rng = np.random.default_rng(2)
    arm = SerialArm(words, rng)
    pose = arm.random_pose(rng)
    assert_solves(arm, solved(tmp_path, arm, pose, digits=4)["solutions"], pose, within=3e-4)


def test_an_orientation_without_a_target_is_in_the_formulas(tmp_path):
    arm = SerialArm(PLANAR, np.random.default_rng(0))
    asked = ("inverse", written(tmp_path, arm.described()), "--point", "E", "--orientation")
    pose = [0.2, 0.9, np.pi / 6 - 1.1]
    x, y, _ = arm.forward(pose)[0]
    laws = as_json(*asked, "30 deg")["results"]
    assert_solves(arm, valid_branches(laws, arm.sizes | {"xE": x, "yE": y}), pose)
    assert run(*asked, "30 deg, 0, 0").code == 3


def test_geared_angles_are_searched_over_their_whole_period(tmp_path):
    arm = SerialArm(PLANAR, np.random.default_rng(0))
    arm.sizes = {"a": 0.4, "b": 0.3, "c": 0.2}
    path = written(tmp_path, arm.described() | {"constraints": ["q3 = q2/3"]})
    solutions = as_json("inverse", path, "--point", "E", "--target", "0.4, 0.2")["solutions"]
    q2 = np.linspace(-3 * np.pi, 3 * np.pi, 20001)
    beyond = abs(0.4 + 0.3 * np.exp(1j * q2) + 0.2 * np.exp(4j * q2 / 3)) > np.hypot(0.4, 0.2)
    close(sorted(each["q2"] for each in solutions), q2[1:][np.diff(beyond)], 2e-3)


@pytest.mark.parametrize(
    "text",
    [
        "90 deg, 0, 90 deg",
        "0, 0, 1; 1, 0, 0; 0, 1, 0",
        "[[0 0 1] [1 0 0] [0 1 0]]",
        "x = y0; z = x0",
    ],
)
def test_the_ways_to_write_a_rotation(tmp_path, text):
    arm = SerialArm("Px Py Pz Rz Rx Rz ax", np.random.default_rng(0))
    path = written(tmp_path, arm.described())
    answer = as_json("inverse", path, "--point", "E", "--target", "1, 2, 3", "--orientation", text)
    wanted = rotation("z", np.pi / 2) @ rotation("x", np.pi / 2)
    close([arm.forward(each.values())[1] for each in answer["solutions"]], [wanted] * 2)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("1, 0, 0; 0, 1, 0; 0, 0, -1", "left-handed"),
        ("1, 0, 0; 0, 1, 0; 0, 0.2, 1", "right angles"),
        ("30 deg", "one angle does not orient"),
        ("1, 2", "give one angle"),
        ("z = x0", "one axis"),
        ("x = y1; z = z0", "fixed vector"),
        ("literal", "in numbers"),
    ],
)
def test_what_is_no_orientation_is_refused(tmp_path, text, said):
    path = written(tmp_path, SerialArm(FIVE_AXES, np.random.default_rng(0)).described())
    outcome = run("inverse", path, "--point", "E", "--target", "0.3, 0, 0", "--orientation", text)
    assert (outcome.code, said in outcome.stderr) == (2, True), outcome
