"""A door on a ball and a sphere-cylinder is free to swing, yet its reactions are settled."""

import pytest

from support.running import as_json, written

WRITTEN = "{A: origin, B: [A + h*z0, A + h*z1], G: A + a*x1 + h/2*z1}"
DRAWN = "{A: [0, 0, 0], B: [0, 0, h], G: [a, 0, h/2]}"


@pytest.mark.parametrize("points", [WRITTEN, DRAWN])
def test_a_door_has_the_reactions_of_the_pose_given(tmp_path, points):
    door = f"""
parameters: {{P: 300 N, h: 1.5 m, a: 0.4 m}}
solids: [0, 1]
points: {points}
joints:
  - {{type: rotule, solids: [0, 1], at: A}}
  - {{type: linéaire annulaire, solids: [0, 1], at: B, axis: z0}}
loads: [{{solid: 1, at: G, force: -P*z0}}]
"""
    found = as_json("statics", written(tmp_path, door))
    values = {each["name"]: each["value"] for each in found["results"]}
    assert not found["indeterminate"]
    assert [values[n] for n in ("XA01", "XB01", "YA01")] == pytest.approx([80, -80, 0], abs=1e-9)
