"""Figures, drawn with no display."""

from mechsolve.pictures.backend import survive_unknown_backend

survive_unknown_backend()
