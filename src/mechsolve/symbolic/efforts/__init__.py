"""Literal efforts, by isolating solids or by virtual power."""
