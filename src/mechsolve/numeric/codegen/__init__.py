"""Formulas as expression graphs, compiled to straight-line code."""
