"""A block brake that is given at its point of contact: what is offered has to be that brake."""

import re

import pytest

from support.running import run, written
from support.typed import values

BRAKE = """
parameters: {{R: 150 mm, a: 200 mm, c: 50 mm, L: 600 mm, F: 100 N, f: 0.4}}
plane: z
solids: [0, 1, 2]
points: {points}
joints:
  - {{type: pivot, solids: [0, 1], at: O, angle: q, actuator: C}}
  - {{type: pivot, solids: [0, 2], at: A}}
  - {{type: ponctuelle, {contact}, friction: f}}
loads: [{{solid: 2, at: B, force: -F y0}}]
"""
LEVER = "OA = -a x0 + (R + c) y0, AB = L x2"
SHOE = f"[{LEVER}, AI = a x2 - c y2]"
DRAWN = "{O: [0, 0], I: [0, R], A: [-a, R + c], B: [L - a, R + c]}"
IN_MILLIMETRES = "{O: [0, 0], I: [0, 150], A: [-200, 200], B: [400, 200]}\nlength_unit: mm"


def brake(folder, points, contact):
    return written(folder, BRAKE.format(points=points, contact=contact))


@pytest.mark.parametrize(
    ("points", "contact", "mended"),
    [
        (SHOE, "solids: [1, 2], at: I, normal: y2", SHOE),
        (SHOE, "solids: [1, 2], at: I, normal: y0", SHOE),
        (SHOE, "solids: [2, 1], at: I, normal: -y2", SHOE),
        (SHOE, "solids: [2, 1], at: [A, I], normal: y2", SHOE),
        (f"[{LEVER}, OI = R y0]", "solids: [1, 2], at: I, normal: y2", f"[{LEVER}, AP = -c y2]"),
        (f"[{LEVER}, OI = R y0, AI = a x2 - c y2]", "solids: [1, 2], at: I, normal: y2", SHOE),
        (DRAWN, "solids: [1, 2], at: I, normal: y", DRAWN),
        (IN_MILLIMETRES, "solids: [2, 1], at: I, normal: -y", IN_MILLIMETRES),
    ],
)
def test_the_contact_that_is_offered_holds_at_any_angle(points, contact, mended, tmp_path):
    said = run("eval", brake(tmp_path, points, contact), "mobility").stderr
    (offered,) = re.findall("a drum of centre O.*write `(.*?)`", said)
    path = brake(tmp_path, mended, offered)
    # The lever's moments about A give N (a ∓ f c) = F L, and the drum's C = ± f N R.
    torques = [sign * 0.4 * 0.15 * 60 / (0.2 - sign * 0.4 * 0.05) for sign in (1, -1)]
    assert values(path, ["C_max", "C_min"], "q=1") == pytest.approx(torques)


def test_a_drawn_contact_whose_normal_misses_the_pivots_has_no_note(tmp_path):
    path = brake(tmp_path, DRAWN.replace("[0, R]", "[c, R]"), "solids: [1, 2], at: I, normal: y")
    outcome = run("eval", path, "mobility")
    assert outcome.code == 0 and "drum" not in outcome.stderr


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("friction_needed", "no joint has `friction`: add `friction: f`"),
        ("friction_used", "no joint has `friction`"),
        ("C_min", "no joint has `friction`"),
        ("D_max", "`actuator: D`"),
    ],
)
def test_a_limit_of_friction_says_what_the_file_lacks(name, said, tmp_path):
    text = BRAKE.format(points=SHOE, contact="solids: [2, 1], at: [I, O], normal: -y2, radius: R")
    path = written(tmp_path, text.replace(", friction: f", ""))
    assert said in run("eval", path, name).stderr
