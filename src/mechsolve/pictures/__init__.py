"""Figures, drawn with matplotlib and no display."""

from mechsolve.pictures.backend import survive_unknown_backend

survive_unknown_backend()
