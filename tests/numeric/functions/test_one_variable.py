"""Roots, extrema and piecewise fits of functions known in closed form."""

import numpy as np
import pytest

from mechsolve.numeric.functions import chebyshev_fit, scalar_search
from mechsolve.numeric.solver.row_evaluator import Rows
from mechsolve.results.stream import OK, UNREACHABLE


def test_roots_that_cross_or_touch_but_not_a_pole():
    def f(x):
        with np.errstate(divide="ignore"):
            return (x - 0.3) ** 2 * (x - 1.7) / (x - 1.03)

    assert scalar_search.roots(f, np.linspace(0, 2, 41), 1.0) == pytest.approx([0.3, 1.7])


def test_extrema_of_a_damped_sine():
    found = scalar_search.extrema(lambda x: np.exp(-x) * np.sin(x), np.linspace(0, 6, 60))
    inside = [(each.at, each.sign) for each in found if not each.end]
    assert inside == [(pytest.approx(np.pi / 4), 1), (pytest.approx(5 * np.pi / 4), -1)]


def fitted(function, x, call=100):
    """The fitted values, the rows that are left, and how many nodes were asked for."""
    asked = []

    def at_nodes(nodes):
        asked.append(nodes.size)
        values = function(nodes.ravel())
        status = np.where(np.isfinite(values).all(axis=0), OK, UNREACHABLE)
        error = np.zeros((len(values), len(nodes)))
        return chebyshev_fit.NodeRows(Rows(values, status, np.ones(nodes.size)), error, error + 1)

    values = np.full_like(function(x), np.nan)
    left = chebyshev_fit.fit(at_nodes, chebyshev_fit.FitCosts(call, 1), x, values)
    return values, left, sum(asked)


@pytest.mark.parametrize("call", [10, 2000])
@pytest.mark.parametrize("rows", [2999, 4097, 100_000])
def test_a_fit_gives_every_row_from_the_same_few(rows, call):
    def function(x):
        return np.array([np.sin(x), 1 / (2 + np.cos(x)), 0.3 + 0 * x])

    x = np.linspace(0, 7, rows)
    values, left, asked = fitted(function, x, call)
    assert asked < 700 and not left.any()
    assert (values[2] == 0.3).all()
    np.testing.assert_allclose(values, function(x), rtol=0, atol=1e-12)


def test_a_fit_leaves_the_rows_at_a_kink_and_those_with_no_value():
    def function(x):
        return np.where(x < 5, np.abs(x - 1.234), np.nan)[None]

    x = np.linspace(0, 7, 20_000)
    values, left, asked = fitted(function, x)
    assert left[(np.abs(x - 1.234) < 1e-3) | (x >= 5)].all()
    assert left[x < 5].mean() < 0.03 and asked < 1000
    np.testing.assert_allclose(values[:, ~left], function(x[~left]), rtol=0, atol=1e-12)
