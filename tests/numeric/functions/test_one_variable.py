"""Roots, extrema and piecewise fits of functions known in closed form."""

import numpy as np
import pytest

from mechsolve.numeric.functions import chebyshev_fit, scalar_search
from mechsolve.numeric.solver.row_evaluator import Rows


def test_roots_that_cross_or_touch_but_not_a_pole():
    def f(x):
        with np.errstate(divide="ignore"):
            return (x - 0.3) ** 2 * (x - 1.7) / (x - 1.03)

    assert scalar_search.roots(f, np.linspace(0, 2, 41), 1.0) == pytest.approx([0.3, 1.7])


def test_extrema_of_a_damped_sine():
    found = scalar_search.extrema(lambda x: np.exp(-x) * np.sin(x), np.linspace(0, 6, 60))
    inside = [(each.at, each.sign) for each in found if not each.end]
    assert inside == [(pytest.approx(np.pi / 4), 1), (pytest.approx(5 * np.pi / 4), -1)]


def test_a_fit_gives_every_row_from_far_fewer():
    asked = []

    def compute(x):
        asked.append(len(x))
        return Rows(np.array([np.sin(x), 1 / (2 + np.cos(x))]), np.zeros(len(x)), np.ones(len(x)))

    x = np.linspace(0, 7, 100_000)
    values, status = np.empty((2, len(x))), np.empty(len(x), dtype=np.uint8)

    def at_nodes(nodes):
        error = np.zeros((2, len(nodes)))
        return chebyshev_fit.NodeRows(compute(nodes.ravel()), error, error + 1)

    chebyshev_fit.fill(compute, x, values, status, at_nodes)
    assert sum(asked) < len(x) / 20
    np.testing.assert_allclose(values, compute(x).values, rtol=0, atol=1e-10)
