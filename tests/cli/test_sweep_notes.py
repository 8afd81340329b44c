"""What a sweep says beside its table."""

from support.running import run


def test_the_limits_of_an_input_are_the_mechanism_s_and_not_the_range_s():
    found = run("sweep", "micromoteur", "--input", "x", "--vary", "x=40:50mm", "--steps", 3)
    assert "x can go from 0.025 m to 0.045 m" in found.stderr  # L2 ∓ L1


def test_peaks_are_in_the_units_of_the_table():
    found = run("sweep", "maxpid", "--steps", 2, "--at", "gamma_dot=10tr/s", "--units", "tr/min")
    assert "gamma_dot: peak 600 tr/min" in found.stderr
