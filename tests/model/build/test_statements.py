"""Files typed as an exercise states them: relations, no parameters, a plane."""

from pathlib import Path

import pytest

from support.running import run, written

DISC = Path(__file__).parents[2] / "data" / "as_given" / "disc_on_follower.yaml"

SLIDER_CRANK = """\
solids: [0, 1, 2, 3]
plane: z
points: POINTS
joints:
  - {type: pivot, solids: [0, 1], at: O, angle: α}
  - {type: rotule, solids: [1, 2], at: A}
  - {type: rotule, solids: [2, 3], at: B}
  - {type: pivot glissant, solids: [0, 3], at: B, axis: x, distance: λ, actuator: F}
loads: [{solid: 1, torque: C z}]
expect:
  - (λ - R cos(α))^2 + (R sin(α))^2 = L^2
  - F λ' = -C α'
  - mobility = 1
  - hyperstatism = 0
"""
ONE_JOINT = """\
plane: z
solids: [0, 1]
points: {A: [1, 2]}
joints: [{solids: [0, 1], at: A, KEYS}]
"""
RELATIONS = '["OA = R x1", "AB = L x2", "OB = λ x"]'


def holds(folder, text):
    outcome = run("check", written(folder, text))
    assert outcome.code == 0, outcome.stdout + outcome.stderr
    return outcome


@pytest.mark.parametrize(
    "points",
    [
        RELATIONS,
        "{BA: -L x2, BO: -λ x, AO: -R x1}",
        "\n  - vec(O,B) = λ x\n  - A: O + R x1\n  - AB: L x2",
    ],
)
def test_relations_come_in_any_direction_and_order(points, tmp_path):
    assert "4 of 4" in holds(tmp_path, SLIDER_CRANK.replace("POINTS", points)).stdout


def test_a_file_may_still_be_in_its_fence(tmp_path):
    text = SLIDER_CRANK.replace("POINTS", RELATIONS).replace("at: A", "at: A, axis: z")
    outcome = run("check", written(tmp_path, f"Here it is.\n\n```yaml\n{text}```\nThat is all.\n"))
    assert "mechanism.yaml:9: a rotule takes no `axis`" in outcome.stderr


@pytest.mark.parametrize(
    ("keys", "mobility", "spin"),
    [
        ("type: pivot, axis: x", 0, "0"),
        ("type: pivot glissant, axis: z, angle: q", 1, "q' z"),
        ("type: pivot glissant, axis: -z, angle: q", 1, "-q' z"),
        ("type: pivot glissant, axis: x + y", 1, "0"),
        ("type: rotule, angle: q", 1, "q' z"),
        ("type: cardan, axes: [x, z], angle: q", 1, "q' z"),
        ("type: appui plan, normal: y", 1, "0"),
        ("type: appui plan, angle: q", 3, "q' z"),
        ("type: linéaire annulaire, axis: x, angle: q", 2, "q' z"),
        ("type: linéaire rectiligne, normal: y, axis: z, angle: q", 2, "q' z"),
        ("type: linéaire rectiligne, normal: y, axis: x", 1, "0"),
        ("type: ponctuelle, normal: x - 2 y, angle: q, distance: d", 2, "q' z"),
    ],
)
def test_a_joint_keeps_the_freedoms_of_the_plane(keys, mobility, spin, tmp_path):
    holds(
        tmp_path,
        ONE_JOINT.replace("KEYS", keys)
        + f'expect: [mobility = {mobility}, "Omega(1/0) = {spin}", "V(A,1/0).z0 = 0"]',
    )


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("type: pivot, axis: x, angle: q", "`angle` does not fit"),
        ("type: pivot, axis: x, actuator: C", "`actuator` does not fit"),
        ("type: pivot glissant, axis: x, actuator: [F, C]", "`actuator` does not fit"),
        ("type: rotule, angles: [a, b, c]", "`angles` does not fit"),
        ("type: pivot, axis: x + z", "in the plane or square to it"),
        ("type: hélicoïdale, axis: x, pitch: 2 mm", "a screw can't move in a plane"),
    ],
)
def test_what_leaves_the_plane_is_refused_if_the_file_needs_it(keys, words, tmp_path):
    text = ONE_JOINT.replace("KEYS", keys)
    assert words in run("check", written(tmp_path, text)).stderr


@pytest.mark.parametrize("solids", ["[1, 2]", "[2, 1]"])
def test_the_advice_on_a_point_of_contact_gives_the_mechanism_meant(solids, tmp_path):
    typed = "solids: [1, 2], at: I, normal: j0"
    text = DISC.read_text(encoding="utf-8")
    noted = run("check", written(tmp_path, text.replace(typed, typed.replace("[1, 2]", solids))))
    advice = noted.stderr.split("`")[1]
    assert "2 of 2" in holds(tmp_path, text.replace(typed, advice)).stdout


@pytest.mark.parametrize(
    ("point", "more", "claim"),
    [
        ("L x1", "loads: [{solid: 1, torque: -k θ z0}]", "C = k θ"),
        ("L x1", "loads: [{solid: 1, along: [O, A], per_length: -k s y1}]", "C = k L^3/3"),
        ("k L x1", "", "norm(OA) = k L"),
        ("L x1", "masses: [{solid: 1, inertia: j}]", "C = j θ''"),
        ("L x1", "constraints: [θ = k t]", "θ' = k"),
        ("L x1", "loads: [{solid: 1, torque: -P k}]", "C = P"),
    ],
)
def test_a_lone_letter_is_a_parameter_only_where_it_is_no_vector(tmp_path, point, more, claim):
    joint = "{type: pivot, solids: [0, 1], axis: (O, z0), angle: θ, actuator: C}"
    path = written(tmp_path, f"solids: [0, 1]\npoints: [OA = {point}]\njoints: [{joint}]\n{more}")
    outcome = run("verify", path, claim)
    assert outcome.code == 0, outcome.stderr
