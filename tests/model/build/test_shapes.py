"""Each shape against a numerical integration of its matter, and the shapes that are refused."""

import numpy as np
import pytest

from support.running import as_json, run, written

X, W = np.polynomial.legendre.leggauss(14)
TURN, PI = 2 * np.pi, np.pi
# The axis of the round shapes, and two directions across it.
U, V = np.array([1, 2, 2]) / 3, np.array([2, 1, -2]) / 3
AXES = np.array([V, np.cross(U, V), U])
AXIS = {"axis": "x1 + 2*y1 + 2*z1"}
SECTOR = AXIS | {"towards": "2*x1 + y1 - 2*z1"}


def polar(r, angle, z=0.0):
    return np.stack(np.broadcast_arrays(r * np.cos(angle), r * np.sin(angle), z), -1) @ AXES


def ball(r, angle, tilt):
    return polar(r * np.sin(tilt), angle, r * np.cos(tilt))


def straight(x, y=0.0, z=0.0):
    return np.stack(np.broadcast_arrays(x, y, z), -1)


def integrated(place, ranges):
    """Mass, centre and matrix at O, for a density of 7 and a shape placed at (1, 2, 3)."""
    pieces = [np.linspace(low, high, 3) for low, high in ranges]
    nodes = [
        np.concatenate([(p[i] + p[i + 1] + X * (p[1] - p[0])) / 2 for i in (0, 1)]) for p in pieces
    ]
    grid = np.array(np.meshgrid(*nodes, indexing="ij")).reshape(len(ranges), -1)
    weights = np.meshgrid(*(np.tile(W, 2) * (p[1] - p[0]) / 2 for p in pieces), indexing="ij")
    steps = np.eye(len(ranges))[:, :, None] * 1e-20j
    tangents = np.stack([place(*(grid + step)).imag * 1e20 for step in steps], 1)
    measure = np.sqrt(np.linalg.det(tangents @ tangents.transpose(0, 2, 1)))
    dm, r = 7 * measure * np.prod(weights, 0).ravel(), place(*grid) + np.array([1, 2, 3])
    second = np.einsum("n,ni,nj->ij", dm, r, r)
    return dm.sum(), dm @ r / dm.sum(), np.trace(second) * np.eye(3) - second


SHAPES = [
    ("cylindre", AXIS | {"radius": 2, "length": 3}, polar, [(0, 2), (0, TURN), (-1.5, 1.5)]),
    ("disque", AXIS | {"radius": 2}, polar, [(0, 2), (0, TURN)]),
    ("tube", AXIS | {"radii": [2, 1], "length": 3}, polar, [(1, 2), (0, TURN), (-1.5, 1.5)]),
    ("tube", AXIS | {"radius": 2, "length": 4}, lambda a, z: polar(2, a, z), [(0, TURN), (-2, 2)]),
    ("anneau", AXIS | {"radius": 2}, lambda a: polar(2, a), [(0, TURN)]),
    ("ring", AXIS | {"radii": [1, 2]}, polar, [(1, 2), (0, TURN)]),
    ("Pavé", {"sizes": [2, 4, 6]}, straight, [(-1, 1), (-2, 2), (-3, 3)]),
    ("plaque", {"sizes": [2, 4]}, straight, [(-1, 1), (-2, 2)]),
    ("plate", {"sizes": [2, 4], "axis": "y1"}, lambda x, z: straight(x, 0, z), [(-1, 1), (-2, 2)]),
    ("sphère", {"radius": 2}, ball, [(0, 2), (0, TURN), (0, PI)]),
    ("sphere", {"radii": [1, 2]}, ball, [(1, 2), (0, TURN), (0, PI)]),
    ("shell", {"radius": 2}, lambda a, b: ball(2, a, b), [(0, TURN), (0, PI)]),
    ("demi-sphère", AXIS | {"radius": 2}, ball, [(0, 2), (0, TURN), (0, PI / 2)]),
    ("hemisphere", AXIS | {"radii": [1, 2]}, ball, [(1, 2), (0, TURN), (0, PI / 2)]),
    ("cône", AXIS | {"radius": 2, "length": 4},
     lambda k, a, z: polar(k * (2 - z / 2), a, z), [(0, 1), (0, TURN), (0, 4)]),
    ("cone", AXIS | {"radii": [1, 3], "length": 4},
     lambda k, a, z: polar(k * (1 + z / 2), a, z), [(0, 1), (0, TURN), (0, 4)]),
    ("tige", AXIS | {"length": 4}, lambda z: polar(0, 0, z), [(-2, 2)]),
    ("secteur", SECTOR | {"radii": [1, 2], "angle": 1.4, "length": 2},
     polar, [(1, 2), (-0.7, 0.7), (-1, 1)]),
    ("demi-disque", SECTOR | {"radius": 2}, polar, [(0, 2), (-PI / 2, PI / 2)]),
    ("triangle", {"corners": ["G", "A", "B"]},
     lambda a, b: straight(2 * a - a * b, 3 * a * b, a * b), [(0, 1), (0, 1)]),
    ("tore", AXIS | {"radii": [1, 3]},
     lambda r, a, b: polar(3 + r * np.cos(b), a, r * np.sin(b)), [(0, 1), (0, TURN), (0, TURN)]),
]  # fmt: skip


def rotor(*masses):
    return {
        "parameters": {},
        "solids": [0, 1],
        "points": {
            "O": "origin",
            "G": "O + 1*x1 + 2*y1 + 3*z1",
            "A": "G + 2*x1",
            "B": "G + 1*x1 + 3*y1 + 1*z1",
        },
        "joints": [{"type": "pivot", "solids": [0, 1], "at": "O", "axis": "z0", "angle": "a"}],
        "masses": [{"solid": 1} | mass for mass in masses],
    }


@pytest.mark.parametrize(("shape", "keys", "place", "ranges"), SHAPES)
def test_a_shape_is_its_integral(tmp_path, shape, keys, place, ranges):
    entry = {"shape": shape, "density": 7} | keys | ({} if "corners" in keys else {"at": "G"})
    found = as_json("inertia", written(tmp_path, rotor(entry)), "--solid", 1, "--point", "O")
    for key, value in zip(("mass", "centre", "matrix"), integrated(place, ranges), strict=True):
        np.testing.assert_allclose(found[key], value, rtol=1e-9)


BALL = {"shape": "sphere", "at": "G", "radius": 1, "density": 1}


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (BALL | {"radius": 2, "hole": True}, "heavier"),
        (BALL | {"radius": 0.9, "at": "O", "hole": True}, "outside"),
        (BALL | {"radius": -1}, "negative"),
        (BALL | {"density": -1}, "negative"),
        (BALL | {"density": "2 kg/m^2"}, "is expected"),
        (BALL | {"radius": 0}, "size of zero"),
        (BALL | {"mass": 1}, "not both"),
        (BALL | {"length": 1}, "takes no `length`"),
        (BALL | {"shape": "cylinder", "axis": "z1"}, "needs `length`"),
        (BALL | {"shape": "disc", "axis": "x0"}, "not fixed in solid 1"),
        ({"mass": 1, "at": "G", "radius": 1}, "there is none"),
    ],
)
def test_a_bad_shape_is_refused_with_its_line(tmp_path, entry, cause):
    path = written(tmp_path, rotor(BALL, entry))
    outcome = run("inertia", path)
    assert outcome.code == 2
    assert cause in outcome.stderr
    assert f":{len(path.read_text().splitlines())}: " in outcome.stderr
