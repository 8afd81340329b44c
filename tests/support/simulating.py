"""Runs `simulate` on a mechanism's text, and reads what it wrote."""

from __future__ import annotations

from support.running import columns, run, written


def simulated(folder, text, until, *formulas, steps=21, options=(), code=0):
    """The columns by name, and stderr."""
    asked = [word for formula in formulas for word in ("--column", formula)]
    path = written(folder, text)
    outcome = run("simulate", path, "--until", until, "--steps", steps, *asked, *options)
    assert outcome.code == code, outcome.stderr
    return columns(outcome.stdout) if outcome.stdout.count("\n") > 1 else {}, outcome.stderr


def slider(force="0*x0", more="", joint=""):
    """A mass of 2 kg on a slide along x0."""
    return f"""
parameters: {{m: 2 kg, g: 10 m/s^2, k: 50 N/m}}
solids: [0, 1]
points: {{O: origin}}
joints: [{{type: prismatic, solids: [0, 1], at: [O, G], axis: x0, distance: x{joint}}}]
masses: [{{solid: 1, mass: m, at: G}}]
loads: [{{solid: 1, at: G, force: "{force}"}}]
{more}
"""
