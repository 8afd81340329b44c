"""Random arms and four-bars with full inertia matrices, and Lagrange's equations for them."""

from __future__ import annotations

import numpy as np

GRAVITY = np.array([1.5, -9.5, 2.0])


def rotation(axis, angle):
    turn = np.cross(np.eye(3), axis / np.linalg.norm(axis))
    return np.eye(3) + np.sin(angle) * turn + (1 - np.cos(angle)) * turn @ turn


def spelled(vector, basis):
    return " + ".join(f"({v:.3f})*{axis}{basis}" for v, axis in zip(vector, "xyz", strict=True))


class Body:
    """A cloud of point masses, so that its inertia is a possible one."""

    def __init__(self, draw):
        self.mass = round(draw.uniform(0.5, 4), 3)
        self.centre = draw.uniform(-0.4, 0.4, 3).round(3)
        self.inertia = sum(map(self.huygens, draw.uniform(-0.2, 0.2, (4, 3)))).round(9)
        self.moved = draw.random() < 0.5

    def huygens(self, arm):
        return self.mass * (arm @ arm * np.eye(3) - np.outer(arm, arm))

    def entry(self, solid, origin):
        matrix = self.inertia + self.moved * self.huygens(self.centre)
        terms = [*np.diag(matrix), -matrix[1, 2], -matrix[0, 2], -matrix[0, 1]]
        inertia = [f"{term:.9f}" for term in terms]
        entry = {"solid": solid, "mass": self.mass, "at": f"G{solid}", "inertia": inertia}
        return entry | ({"about": origin} if self.moved else {})


class Arm:
    """Each joint slides or turns, along an axis of its parent or an oblique one."""

    def __init__(self, draw, size):
        self.size = size
        self.bodies = [Body(draw) for _ in range(size)]
        self.joints = [
            (
                draw.random() < 0.3,
                np.eye(3)[draw.integers(3)] * draw.choice([-1, 1])
                if draw.random() < 0.7
                else draw.uniform(-1, 1, 3).round(3),
                draw.uniform(-0.5, 0.5, 3).round(3),
            )
            for _ in range(size)
        ]

    def poses(self, q):
        turn, origin = np.eye(3), np.zeros(3)
        for (slides, axis, offset), amount in zip(self.joints, q, strict=True):
            origin = origin + turn @ (offset + slides * amount * axis / np.linalg.norm(axis))
            turn = turn if slides else turn @ rotation(axis, amount)
            yield turn, origin

    def file(self):
        points, joints = {"P0": "origin"}, []
        for i, (slides, axis, offset) in enumerate(self.joints, 1):
            points[f"Q{i}" if slides else f"P{i}"] = f"P{i - 1} + {spelled(offset, i - 1)}"
            points[f"G{i}"] = f"P{i} + {spelled(self.bodies[i - 1].centre, i)}"
            keys = (
                {"type": "prismatic", "at": [f"Q{i}", f"P{i}"], "distance": f"q{i}"}
                if slides
                else {"type": "revolute", "at": f"P{i}", "angle": f"q{i}"}
            )
            joints.append(
                keys | {"solids": [i - 1, i], "axis": spelled(axis, i - 1), "actuator": f"C{i}"}
            )
        return {
            "solids": list(range(self.size + 1)),
            "points": points,
            "joints": joints,
            "gravity": spelled(GRAVITY, 0),
            "masses": [body.entry(i, f"P{i}") for i, body in enumerate(self.bodies, 1)],
        }


class FourBar:
    """A crank and rocker, on either assembly, whose masses lie out of its plane."""

    def __init__(self, draw):
        self.bodies = [Body(draw) for _ in range(3)]
        self.lengths = draw.uniform([0.1, 0.6, 0.6, 0.7], [0.25, 0.8, 0.8, 0.9]).round(3)
        self.side = draw.choice([-1, 1])

    def angles(self, crank):
        a, b, c, d = self.lengths
        x, y = d - a * np.cos(crank), -a * np.sin(crank)
        gap, slope = np.sqrt(x * x + y * y), np.arctan(y / x)
        at_crank = np.arccos((b * b + gap * gap - c * c) / (2 * b * gap))
        at_frame = np.arccos((c * c + gap * gap - b * b) / (2 * c * gap))
        return crank, slope + self.side * at_crank, slope + np.pi - self.side * at_frame

    def poses(self, q):
        x, _, z = np.eye(3)
        turns = [rotation(z, angle) for angle in self.angles(q[0])]
        origins = 0 * x, self.lengths[0] * turns[0] @ x, self.lengths[3] * x
        return zip(turns, origins, strict=True)

    def file(self):
        a, b, c, d = self.lengths
        points = {"P1": "origin", "P2": f"P1 + {a}*x1", "P3": f"P1 + {d}*x0"}
        points["B"] = [f"P2 + {b}*x2", f"P3 + {c}*x3"]
        for i, body in enumerate(self.bodies, 1):
            points[f"G{i}"] = f"P{i} + {spelled(body.centre, i)}"
        pivot = {"type": "revolute", "axis": "z0"}
        return {
            "solids": [0, 1, 2, 3],
            "points": points,
            "joints": [
                pivot | {"solids": [0, 1], "at": "P1", "angle": "q1", "actuator": "C1"},
                pivot | {"solids": [1, 2], "at": "P2"},
                pivot | {"solids": [3, 2], "at": "B"},
                pivot | {"solids": [3, 0], "at": "P3"},
            ],
            "inputs": ["q1"],
            "start": {"vec(P1,B).y0": float(self.side)},
            "gravity": spelled(GRAVITY, 0),
            "masses": [body.entry(i, f"P{i}") for i, body in enumerate(self.bodies, 1)],
        }


def _mass_matrix(bodies, poses, q):
    """With the generalised weights. First derivatives are exact, by a complex step."""
    size = len(q)
    matrix, weights = np.zeros((size, size)), np.zeros(size)
    nudged = [list(poses(q + 1e-30j * unit)) for unit in np.eye(size)]
    for body, moves in zip(bodies, zip(*nudged, strict=True), strict=True):
        linear = np.array([(origin + turn @ body.centre).imag for turn, origin in moves]) * 1e30
        spins = [turn.real.T @ turn.imag * 1e30 for turn, _ in moves]
        angular = np.array([[spin[2, 1], spin[0, 2], spin[1, 0]] for spin in spins])
        matrix += body.mass * linear @ linear.T + angular @ body.inertia @ angular.T
        weights += body.mass * linear @ GRAVITY
    return matrix, weights


def lagrange(bodies, poses, q, rate, acceleration):
    """The actuators' efforts, and the kinetic energy."""
    matrix, weights = _mass_matrix(bodies, poses, q)
    slopes = np.array(
        [
            _mass_matrix(bodies, poses, q + step)[0] - _mass_matrix(bodies, poses, q - step)[0]
            for step in 1e-5 * np.eye(len(q))
        ]
    ) / (2 * 1e-5)
    bent = np.einsum("kij,k,j->i", slopes, rate, rate) - slopes @ rate @ rate / 2
    return matrix @ acceleration + bent - weights, rate @ matrix @ rate / 2


def pinocchio_model(pin, arm: Arm):
    model = pin.Model()
    model.gravity.linear = GRAVITY
    for index, (slides, axis, offset) in enumerate(arm.joints):
        kind = pin.JointModelPrismaticUnaligned if slides else pin.JointModelRevoluteUnaligned
        joint = kind(axis / np.linalg.norm(axis))
        model.addJoint(index, joint, pin.SE3(np.eye(3), offset), f"joint{index}")
        body = arm.bodies[index]
        inertia = pin.Inertia(body.mass, body.centre, body.inertia)
        model.appendBodyToJoint(index + 1, inertia, pin.SE3.Identity())
    return model
