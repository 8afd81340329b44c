"""Drawings give what the same mechanisms give in moving bases, and what the course gives."""

import math
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from support.running import as_json, columns, run, written

AS_GIVEN = Path(__file__).parents[2] / "data" / "as_given"

LEVER = """\
solids: [0, 1]
points: {O: [0, 0], A: [3, 4]}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z, angle: q}
loads: [{solid: 1, at: A, force: -y}]
"""


def values(path, formulas, *at):
    options = [word for each in at for word in ("--at", each)]
    found = as_json("eval", path, *formulas, *options)["results"]
    return np.concatenate([np.atleast_1d(each["value"]) for each in found])


def joint(kind, first, second, at, **keys):
    return {"type": kind, "solids": [first, second], "at": at, **keys}


def pivot(first, second, at, **keys):
    return joint("pivot", first, second, at, axis="z0", **keys)


@pytest.mark.parametrize("name", ["elevator", "rotor_blade", "tool_holder"])
def test_a_file_as_given_has_its_expected_results(name):
    outcome = run("check", AS_GIVEN / f"{name}.yaml")
    assert outcome.code == 0, outcome.stderr
    assert "0 of 0" not in outcome.stdout
    assert ("read as a drawing" in outcome.stderr) == (name == "elevator")
    assert ("literal ones: r, a" in outcome.stderr) == (name == "rotor_blade")


def test_a_four_bar_by_coordinates_moves_from_its_drawn_pose():
    path = AS_GIVEN / "four_bar_by_coordinates.yaml"
    assert values(path, ["OE"], "q=90deg") == pytest.approx([0.04033524, 0.0282633, 0], abs=1e-8)
    for limit in (-163.544, 124.466):
        inside, outside = (limit + math.copysign(1, limit) * gap for gap in (-0.002, 0.002))
        assert run("eval", path, "OE", "--at", f"q={inside}deg").code == 0
        assert run("eval", path, "OE", "--at", f"q={outside}deg").code != 0


def test_a_suspension_by_hardpoints_is_driven_by_its_arm_or_by_its_wheel():
    path = AS_GIVEN / "wishbone_hardpoints.yaml"
    wheel = np.array([-2.112046, 589.448677, 284.434714]) / 1000
    assert values(path, ["OW"], "q=10deg") == pytest.approx(wheel, abs=1e-9)
    travel = ("--vary", "OW.z0=232.41:284.434714mm", "--steps", 2, "--column", "q")
    angles = columns(run("sweep", path, *travel).stdout)["q"]
    assert angles == pytest.approx([0, math.radians(10)], abs=1e-7)


def six_bar(seed):
    """A four-bar whose coupler drives a slider: as drawn, in moving bases, and its crank angle."""
    random = np.random.default_rng(seed)
    a, b, c, e, f = random.uniform([1, 3, 3, 1, 5], [2, 5, 5, 2, 7]).tolist()
    crank, coupler, rod = random.uniform([-3, -3, -0.6], [3, 3, 0.6]).tolist()
    rocker = coupler + float(random.choice([-1, 1]) * random.uniform(1, 2))
    A = a * np.exp(1j * crank)
    B, E = A + b * np.exp(1j * coupler), A + (e + 1j) * np.exp(1j * coupler)
    C, F = B - c * np.exp(1j * rocker), E + f * np.exp(1j * rod)
    places = {"O": 0j, "A": A, "B": B, "C": C, "E": E, "F": F}
    common = {"solids": list(range(6)), "loads": [{"solid": 5, "at": "F", "force": "7*x0"}]}
    drawing = {
        "points": {name: [float(z.real), float(z.imag)] for name, z in places.items()},
        "joints": [
            pivot(0, 1, "O", angle="q", actuator="T"),
            pivot(1, 2, "A"),
            pivot(2, 3, "B"),
            pivot(0, 3, "C"),
            pivot(2, 4, "E"),
            pivot(4, 5, "F"),
            joint("glissière", 0, 5, "F", axis="x0"),
        ],
    }
    statement = {
        "points": {
            "O": "origin",
            "A": f"O + {a}*x1",
            "B": [f"A + {b}*x2", f"C + {c}*x3"],
            "C": f"O + ({C.real})*x0 + ({C.imag})*y0",
            "E": f"A + {e}*x2 + 1*y2",
            "F": f"E + {f}*x4",
            "H": f"O + ({F.imag})*y0",
        },
        "joints": [
            *drawing["joints"][:1],
            pivot(1, 2, "A", angle="q2", **{"from": 0}),
            pivot(2, 3, "B"),
            pivot(0, 3, "C", angle="q3"),
            pivot(2, 4, "E", angle="q4", **{"from": 0}),
            pivot(4, 5, "F"),
            joint("glissière", 0, 5, ["H", "F"], axis="x0"),
        ],
        "inputs": ["q"],
        "start": {"q": crank, "q2": coupler, "q3": rocker, "q4": rod},
    }
    random.shuffle(drawing["joints"])
    return common | drawing, common | statement, crank


@pytest.mark.parametrize("seed", range(3))
def test_a_random_linkage_is_the_same_as_drawn_and_in_moving_bases(seed, tmp_path):
    drawing, statement, crank = six_bar(seed)
    formulas = ["OE", "OF", "V(F,5/0)", "T"]
    drawn = values(written(tmp_path, drawing, "a"), formulas, "q=0.2", "q_dot=2")
    stated = values(written(tmp_path, statement, "b"), formulas, f"q={crank + 0.2}", "q_dot=2")
    assert drawn == pytest.approx(stated, abs=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_a_drawn_chain_in_space_follows_the_product_of_exponentials(seed, tmp_path):
    random = np.random.default_rng(seed)
    places, axes = random.uniform(-9, 9, (2, 4, 3)).round(1)
    amounts = random.uniform(-2, 2, 3).tolist()
    joints, tip = [], places[3]
    for index, kind in reversed(list(enumerate(random.permutation(3)))):
        unit = axes[index] / np.linalg.norm(axes[index])
        keys = {"axis": "({})*x + ({})*y + ({})*z".format(*axes[index])}
        keys |= {"distance" if kind == 1 else "angle": f"q{index}"}
        keys |= {"pitch": 0.5} if kind == 2 else {}
        name = ["pivot", "glissière", "hélicoïdale"][kind]
        joints.append(joint(name, index, index + 1, "ABC"[index], **keys))
        turn = Rotation.from_rotvec(unit * amounts[index] * (kind != 1))
        advance = amounts[index] * [0, 1, 0.5 / math.tau][kind]
        tip = places[index] + turn.apply(tip - places[index]) + advance * unit
    points = dict(zip("ABC", places.tolist(), strict=False))
    points |= {"O": [0, 0], "P": {"at": places[3].tolist(), "solid": 3}}
    path = written(tmp_path, {"solids": [0, 1, 2, 3], "points": points, "joints": joints})
    at = [f"q{index}={amount}" for index, amount in enumerate(amounts)]
    assert values(path, ["OP"], *at) == pytest.approx(tip, abs=1e-9)


@pytest.mark.parametrize(
    ("typed", "metres"),
    [
        ("A: [30, 40]", [0.3, 0.4, 0]),
        ("A: (1,5; 2)", [0.015, 0.02, 0]),
        ("A: [1,5,2]", [0.01, 0.05, 0.02]),
        ("A: [100, 2 mm]", [1, 0.002, 0]),
        ("A: O + 3*x - 4 mm*y", [0.03, -0.004, 0]),
        ("B: [2, 6], A: (O + B)/2", [0.01, 0.03, 0]),
        ("AO: 3 cm*x", [-0.03, 0, 0]),
        ("OA: [3, 4]", [0.03, 0.04, 0]),
        ("A: [3, 4], AB: [7, 7]", [0.03, 0.04, 0]),
    ],
)
def test_a_point_is_where_it_is_drawn(typed, metres, tmp_path):
    path = written(tmp_path, "length_unit: cm\n" + LEVER.replace("A: [3, 4]", typed))
    assert values(path, ["OA"], "q=0") == pytest.approx(metres)


def test_a_drawing_may_give_a_vector_by_its_components(tmp_path):
    text = LEVER.replace("axis: z", "axis: [0, 0, -1], actuator: C").replace("-y", "[2 N, 5 N]")
    assert values(written(tmp_path, text), ["C"], "q=0") == pytest.approx([3 * 5 - 4 * 2])


def test_a_wheel_rolls_at_a_point_defined_from_its_centre(tmp_path):
    joints = [
        joint("appui plan", 0, 1, "C", distances=["u", "v"], angle="q"),
        joint("roulement", 0, 1, "I"),
    ]
    wheel = {"solids": [0, 1], "plane": "z", "joints": joints, "inputs": ["q"]}
    refused = run("check", written(tmp_path, wheel | {"points": {"C": [0, 2], "I": [0, 0]}}))
    assert "`I: C - R*y`" in refused.stderr
    path = written(tmp_path, wheel | {"points": {"C": [0, 2], "I": "C - 2*y"}})
    assert values(path, ["OC"], "q=3") == pytest.approx([-6, 2, 0])


def test_a_cable_keeps_the_length_that_is_drawn_over_its_pulley(tmp_path):
    joints = [
        joint("glissière", 0, 1, "A", axis="x", distance="u"),
        joint("glissière", 0, 2, "B", axis="y", distance="v"),
        joint("câble", 1, 2, ["A", "B"], through=["K"]),
    ]
    points = {"A": [0, 0], "K": [4, 3], "B": [4, -1]}
    path = written(tmp_path, {"solids": [0, 1, 2], "points": points, "joints": joints})
    assert values(path, ["v"], "u=2") == pytest.approx([math.hypot(2, 3) - 5])


def test_a_name_follows_the_second_solid_but_an_origin_stays(tmp_path):
    slider = {"solids": [0, 1], "drawn": True, "points": {"O": "origin", "A": "O + 2*y"}}
    for at, height in (("A", 5), ("O", 2)):
        joints = [joint("glissière", 0, 1, at, axis="y", distance="d")]
        path = written(tmp_path, slider | {"joints": joints})
        assert values(path, ["OA.y0"], "d=3") == pytest.approx([height])


def test_a_distance_between_two_points_starts_as_drawn():
    assert values("benne", ["lambda"], "theta=0") == pytest.approx([1])
    # The weight's moment at O, over the ram's lever arm of 2 m × 0.6.
    assert values("benne", ["F"], "theta=0") == pytest.approx([2000 * 9.81 * 1.5 / 1.2])


def test_a_slide_may_be_locked_by_another_joint(tmp_path):
    text = LEVER.replace("loads", "  - {type: glissière, solids: [0, 1], at: A, axis: x}\nloads")
    path = written(
        tmp_path, text.replace(", angle: q", "") + "expect: [mobility = 0, hyperstatism = 4]"
    )
    assert "2 of 2" in run("check", path).stdout


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[3, 4]", "[1,5, 2]", ["`[1.5, 2]`", "`[1, 5, 2]`"]),
        ("[3, 4]", "O + cos(q)*2 m*x", ["moves with q", "either", "or give every point"]),
        ("[3, 4]", "[O + 3*x, O + 4*y1]", ["drawn elsewhere", "either", "or give every point"]),
        ("[3, 4]", "", ["does not show where A is"]),
        ("[3, 4]", "{at: [3, 4], solid: 7}", ["unknown solid"]),
        ("{O: [0, 0], A: [3, 4]}", "[O, A]", ["`A: [a, b]`"]),
        ("at: O,", "at: [O, A],", ["don't fit a pivot"]),
        ("solids: [0, 1]\n", "solids: [0, 1]\nlength_unit: kg\n", ["not a unit of length"]),
        ("loads", "  - {type: link, solids: [0, 1], at: [O, A], length: 6}\nloads", ["drawn 5 m"]),
    ],
)
def test_a_drawing_that_is_unclear_is_refused_with_its_fix(old, new, words, tmp_path):
    outcome = run("check", written(tmp_path, LEVER.replace(old, new, 1)))
    assert outcome.code == 2
    assert [each for each in words if each not in outcome.stderr] == [], outcome.stderr


def test_a_parameter_that_the_file_only_implies_can_be_set(tmp_path):
    text = """
solids: [0, 1]
points: [OA = r x1]
joints: [{type: pivot, solids: [0, 1], at: O, axis: z}]
"""
    path = written(tmp_path, text)
    assert as_json("eval", path, "norm(OA)", "--set", "r=2 cm")["results"][0]["value"] == 0.02
    assert "no parameter `q`" in run("eval", path, "OA", "--set", "q=1").stderr
