"""Vectors in mixed bases against rotation matrices."""

import random

import numpy as np
import pytest

from mechsolve.algebra.calculus import evaluate
from mechsolve.algebra.expr import symbol
from mechsolve.algebra.frames import Frame, UnrelatedError, turns
from mechsolve.algebra.vectors import spin, unit, vector_sum
from support.paper import close, derivatives, rotation

COUNT = 5
VARIABLES = frozenset(f"q{i}" for i in range(COUNT))


class Scene:
    """A random tree of frames, whose angles change at constant rates."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.links = [(rng.randint(max(0, i - 1), i), rng.randrange(3)) for i in range(COUNT)]
        self.frames = [Frame()]
        for i, (parent, axis) in enumerate(self.links):
            self.frames.append(self.frames[parent].turned(axis, symbol(f"q{i}")))
        self.state = {
            f"q{i}{end}": rng.uniform(-2, 2) for i in range(COUNT) for end in ("", "_dot")
        }

    def angle(self, i, time):
        return self.state[f"q{i}"] + self.state[f"q{i}_dot"] * time

    def matrix(self, frame, time=0.0):
        if frame == 0:
            return np.eye(3)
        parent, axis = self.links[frame - 1]
        return self.matrix(parent, time) @ rotation("xyz"[axis], self.angle(frame - 1, time))

    def vector(self):
        """An exact vector, and its components in the root frame as a function of time."""
        parts = [[self.rng.randrange(n) for n in (COUNT + 1, 3, COUNT)] for _ in range(3)]
        exact = vector_sum(unit(self.frames[f], k) * symbol(f"q{i}") for f, k, i in parts)
        return exact, lambda t: sum(self.matrix(f, t)[:, k] * self.angle(i, t) for f, k, i in parts)

    def components(self, vector, frame):
        return [evaluate(part, self.state) for part in vector.components(self.frames[frame])]


@pytest.fixture(params=range(15))
def scene(request):
    return Scene(request.param)


def test_components_in_every_frame(scene):
    vector, numbers = scene.vector()
    for frame in range(COUNT + 1):
        close(scene.components(vector, frame), scene.matrix(frame).T @ numbers(0))


def test_dot_and_cross_products(scene):
    (u, first), (v, second) = scene.vector(), scene.vector()
    close(evaluate(u.dot(v), scene.state), first(0) @ second(0))
    close(scene.components(u.cross(v), 0), np.cross(first(0), second(0)))


def test_the_derivative_seen_from_a_moving_frame(scene):
    vector, numbers = scene.vector()
    expected = derivatives(lambda time: scene.matrix(2, time).T @ numbers(time))[0]
    close(scene.components(vector.rate(scene.frames[2], VARIABLES), 2), expected, 1e-6)


def test_angular_velocity_is_the_rate_of_the_rotation_matrix(scene):
    def relative(time):
        return scene.matrix(2, time).T @ scene.matrix(COUNT, time)

    skew = derivatives(relative)[0] @ relative(0).T
    omega = spin(scene.frames[COUNT], scene.frames[2], VARIABLES)
    close(scene.components(omega, 2), [skew[2, 1], skew[0, 2], skew[1, 0]], 1e-6)


def test_rotations_about_one_axis_merge():
    ground, u, v = Frame(), symbol("u"), symbol("v")
    assert ground.turned(2, u).turned(2, v) is ground.turned(2, u + v)
    assert ground.turned(2, u).turned(2, -u) is ground
    assert [turn.angle for turn in turns(ground.turned(2, u), ground.turned(2, v))] == [v - u]


def test_frames_of_two_trees_are_unrelated():
    with pytest.raises(UnrelatedError):
        turns(Frame(), Frame())
