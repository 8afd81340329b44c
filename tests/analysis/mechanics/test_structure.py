"""Mobility, hyperstatism and equivalent joints, against the counts of the course."""

import pytest

from support.linkages import (
    bennett,
    cardan,
    drawn,
    five_bar,
    rssr,
    sarrus,
    spatial_slider_crank,
    watt_six_bar,
)
from support.mappings import four_bar, joint, mechanism, pivot, slide
from support.running import as_json, run, written

KEYS = ("loops", "useful_mobility", "internal_mobility", "hyperstatism")


def counts(source):
    found = as_json("info", source)
    assert found["mobility"] == found["useful_mobility"] + found["internal_mobility"]
    return tuple(found[key] for key in KEYS)


@pytest.mark.parametrize(
    ("name", "expected"),
    {
        "ericc3": (0, 5, 0, 0),
        "maxpid": (1, 1, 0, 2),
        "micromoteur": (1, 1, 0, 3),
        "parallelogramme": (1, 1, 0, 3),
        "sinusmatic": (1, 1, 1, 0),
        "jansen": (3, 1, 0, 9),
        "triade": (2, 1, 0, 6),
        "stewart": (5, 6, 0, 0),
        "arbre_deux_paliers": (1, 1, 0, 0),
    }.items(),
)
def test_bundled_mechanisms(name, expected):
    assert counts(name) == expected


@pytest.mark.parametrize(
    ("family", "expected"),
    {
        bennett: (1, 1, 0, 3),
        cardan: (1, 1, 0, 3),
        sarrus: (1, 1, 0, 1),
        rssr: (1, 1, 1, 0),
        spatial_slider_crank: (1, 1, 1, 0),
        five_bar: (1, 2, 0, 3),
        watt_six_bar: (2, 1, 0, 6),
    }.items(),
)
def test_linkages_are_counted_by_rank(tmp_path, family, expected):
    assert counts(written(tmp_path, drawn(family, 4))) == expected


def test_a_flat_start_does_not_add_a_mobility(tmp_path):
    assert counts(written(tmp_path, four_bar(1, 3, 1, 3, beta=0, gamma=0))) == (1, 1, 0, 3)


def test_a_triangle_does_not_move(tmp_path):
    described = mechanism(
        {"a": 3, "b": 4, "c": 5},
        {"C": "O + c*x0", "A": ["O + a*x1", "C + b*x2"]},
        [pivot(0, 1, "O"), pivot(1, 2, "A"), pivot(0, 2, "C")],
    )
    assert counts(written(tmp_path, described)) == (1, 0, 0, 3)


def test_a_third_crank_leaves_a_parallelogram_moving(tmp_path):
    described = four_bar(1, 3, 1, 3, alpha=1, beta=0, gamma=1)
    described["points"] |= {"D": "O + a*y0", "E": ["A + a*y2", "D + a*x4"]}
    described["joints"] += [pivot(0, 4, "D"), pivot(4, 2, "E")]
    described["solids"].append(4)
    assert counts(written(tmp_path, described)) == (2, 1, 0, 7)


def test_the_count_is_written_out_with_the_plane_one():
    assert "h = m + Ec - Ic = 1 + 6 - 4 = 3" in run("info", "quatre_barres", "--lang", "en").stdout
    assert as_json("info", "quatre_barres")["plane"]["hyperstatism"] == 0


def rod(a, b, at, axis="x0"):
    return joint("pivot glissant", a, b, at.split(), axis=axis)


def touch(at, normal):
    return joint("ponctuelle", 0, 1, at.split(), normal=normal)


GROUND = {"P": "O + a*x0", "Q": "O + a*y0"}
BODY = {"B": "A + a*x1", "C": "A + a*y1"}
EQUIVALENTS = {
    "two ball joints": (
        "pivot", 1, {"P": ["O + a*x0", "O + a*x1"]},
        [joint("rotule", 0, 1, "O"), joint("rotule", 0, 1, "P")],
    ),
    "two parallel rods": ("glissière", 3, GROUND | BODY, [rod(0, 1, "O A"), rod(0, 1, "Q C")]),
    "two rods in line": ("pivot glissant", 4, GROUND | BODY, [rod(0, 1, "O A"), rod(0, 1, "P B")]),
    "rod and stop": ("pivot", 0, {}, [rod(0, 1, "O A"), touch("O A", "x0")]),
    "three feet": (
        "appui plan", 0, GROUND | BODY, [touch("O A", "z0"), touch("P B", "z0"), touch("Q C", "z0")]
    ),
    "two feet": ("linéaire rectiligne", 0, GROUND | BODY, [touch("O A", "z0"), touch("P B", "z0")]),
    "ball in a groove": ("linéaire annulaire", 0, {}, [touch("O A", "z0"), touch("O A", "y0")]),
    "two crossed pivots": (
        "encastrement", 4, {}, [pivot(0, 1, "O"), pivot(0, 1, "O", axis="x0")]
    ),
    "pad on a ball": (
        "ponctuelle", 0, {},
        [joint("appui plan", 0, 2, ["O", "A"], normal="z0"), joint("rotule", 2, 1, "A")],
    ),
    "slide then pivot": (
        "pivot glissant", 0, {}, [slide(0, 2, "O A", "z0", "z"), pivot(2, 1, "A")]
    ),
    "two pivots": ("cardan", 0, {}, [pivot(0, 2, "O"), pivot(2, 1, "O", axis="x2")]),
    "three pivots": (
        "rotule", 0, {},
        [pivot(0, 2, "O"), pivot(2, 3, "O", axis="x2"), pivot(3, 1, "O", axis="z3")]
    ),
    "screw in a sleeve": (
        "hélicoïdale", 4, {},
        [rod(0, 1, "O A"), joint("hélicoïdale", 0, 1, ["O", "A"], axis="x0", pitch="a")],
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", EQUIVALENTS)
def test_equivalent_joints(tmp_path, name):
    kind, hyperstatism, points, joints = EQUIVALENTS[name]
    path = written(tmp_path, mechanism({"a": 0.1}, points, joints))
    found = as_json("info", path, "--between", 0, 1)
    assert (found["equivalent"], found["hyperstatism"]) == (kind, hyperstatism)


def test_a_shaft_on_two_bearings_is_on_a_pivot():
    assert as_json("info", "arbre_deux_paliers", "--between", 0, 1)["equivalent"] == "pivot"


def test_a_screw_in_a_plane_loop_lets_its_nut_slide():
    found = as_json("info", "maxpid", "--between", 1, 3)
    assert (found["equivalent"], found["equivalent_with_ground"]) == ("pivot glissant", "glissière")


def test_an_arm_is_no_standard_joint():
    assert as_json("info", "robot_2r", "--between", 0, 2)["equivalent"] is None
