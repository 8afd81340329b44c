"""The Python interface: `load`, the questions of a `Mechanism`, and their results."""

from mechsolve.api.array_table import Table
from mechsolve.api.illustration import Illustration
from mechsolve.api.literal_formula import Formula
from mechsolve.api.loaded_mechanism import Mechanism
from mechsolve.api.loading import load, loads
from mechsolve.api.typed_results import (
    Efforts,
    Equations,
    Extrema,
    Finding,
    Findings,
    InverseModel,
    MassProperties,
    Solutions,
    Structure,
    Verdict,
)

__all__ = [
    "Efforts",
    "Equations",
    "Extrema",
    "Finding",
    "Findings",
    "Formula",
    "Illustration",
    "InverseModel",
    "MassProperties",
    "Mechanism",
    "Solutions",
    "Structure",
    "Table",
    "Verdict",
    "load",
    "loads",
]
