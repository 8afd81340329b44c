"""Formulas and units: text to tree, and back."""
