"""The typed state, and its reading by the names of the formula language."""

import numpy as np

from mechsolve.numeric.state import State


def test_each_name_goes_to_its_own_field():
    state = State.at({"L": 2.0, "k_dot": 5.0}, {"q": 0.1, "t": 3.0})
    moving = state | {"q_dot": 4.0, "q_ddot": 6.0, "q_dddot": 7.0, "k_dot": 8.0, "t": 9.0}
    assert moving.parameters == {"L": 2.0, "k_dot": 8.0}
    assert (moving.time, moving.positions) == (9.0, {"q": 0.1})
    assert (moving.rates, moving.accelerations) == ({"q": 4.0}, {"q": 6.0})
    assert moving["q_dddot"] == 7.0
    assert len(moving) == len(list(moving)) == 7
    assert dict(state) == {"L": 2.0, "k_dot": 5.0, "q": 0.1, "t": 3.0}


def test_rows_are_taken_from_arrays_and_floats_stay():
    state = State.at({"L": 2.0}, {"q": np.array([1.0, 2.0, 3.0])})
    state.efforts["C"] = np.array([4.0, 5.0, 6.0])
    assert dict(state.row(1)) == {"L": 2.0, "q": 2.0}
    assert state.rows(np.array([0, 2])).efforts["C"].tolist() == [4.0, 6.0]
