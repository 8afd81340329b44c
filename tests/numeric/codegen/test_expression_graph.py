"""Compiled graphs against plain Python, and their derivatives against finite differences."""

import math

import numpy as np
import pytest

from mechsolve.numeric.codegen.expression_graph import ExpressionGraph
from mechsolve.numeric.codegen.program import MissingValueError, Program
from mechsolve.numeric.state import State


def on_paper(q, k):
    return math.atan2(k * math.sin(q), 2 + math.cos(q)) / math.sqrt(k + q**2) - math.exp(-q)


def traced():
    graph = ExpressionGraph({"q"})
    q, k, call = graph.leaf("q"), graph.leaf("k"), graph.call
    angle = call("atan2", k * call("sin", q), call("cos", q) + 2)
    return graph, angle / call("sqrt", k + q**2) - call("exp", -q)


@pytest.mark.parametrize("rows", [5, 3000])
def test_arrays_and_floats_give_what_python_does(rows):
    program, q = Program([traced()[1]]), np.linspace(-3, 3, rows)
    wanted = [on_paper(each, 1.5) for each in q]
    np.testing.assert_allclose(program(State.at({"k": 1.5}, {"q": q}))[0], wanted, atol=1e-13)
    workspace = program.workspace(rows)
    for _ in range(2):
        found = program(State.at({"k": 1.5}, {"q": q}), workspace)[0]
        np.testing.assert_allclose(found, wanted, atol=1e-13)
    assert program(State.at({"k": 1.5}, {"q": 3.0})) == pytest.approx(wanted[-1:])


def test_partial_derivatives():
    graph, node = traced()
    found = Program([graph.partial(node, n) for n in "qk"])(State.at({"k": 1.5}, {"q": 0.7}))
    h = 1e-6
    wanted = [
        (on_paper(0.7 + h, 1.5) - on_paper(0.7 - h, 1.5)) / (2 * h),
        (on_paper(0.7, 1.5 + h) - on_paper(0.7, 1.5 - h)) / (2 * h),
    ]
    assert found == pytest.approx(wanted, rel=1e-8)


def test_outside_a_domain_is_nan_and_a_missing_value_is_named():
    program = Program([traced()[1]])
    assert math.isnan(program(State.at({"k": -9.0}, {"q": 1.0}))[0])
    with pytest.raises(MissingValueError, match="no value for k"):
        program(State.at({}, {"q": 1.0}))


def test_a_program_that_keeps_running_gives_the_same_floats():
    """It is interpreted at first, then compiled. Its outputs share their nodes."""
    graph, node = traced()
    square = node * node
    program = Program([square, -square, graph.number(-2), graph.leaf("k"), node])
    runs = [program(State.at({"k": 1.5}, {"q": 0.7})) for _ in range(200)]
    value = on_paper(0.7, 1.5)
    assert runs[0] == pytest.approx([value**2, -(value**2), -2, 1.5, value])
    assert all(each == runs[0] for each in runs)
    assert math.isnan(program(State.at({"k": -9.0}, {"q": 1.0}))[0])


def test_a_gradient_is_the_weighted_sum_of_the_partial_derivatives():
    graph, node = traced()
    q, k = graph.leaf("q"), graph.leaf("k")
    terms = [(q * k, node), (k + 1, node * node), (q, node), (q, k), (k, graph.one)]
    found = graph.gradient(terms, ["q", "k", "absent"])
    wanted = [graph.total(w * graph.partial(n, name) for w, n in terms) for name in "qk"]
    state = State.at({"k": 1.5}, {"q": 0.7})
    assert Program(found)(state) == pytest.approx([*Program(wanted)(state), 0], rel=1e-13)
