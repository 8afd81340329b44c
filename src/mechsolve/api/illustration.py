"""A figure, as the Python interface gives it."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from mechsolve.api.keywords import path_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Illustration:
    """A diagram or some curves. It shows in a notebook, whatever matplotlib's backend is."""

    def __init__(self, figure: Figure) -> None:
        self._figure = figure

    @property
    def figure(self) -> Figure:
        """The matplotlib figure, which can be retouched before it is shown or saved."""
        return self._figure

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .svg, .png or .pdf file."""
        from mechsolve.output.atomic_files import atomic
        from mechsolve.pictures.drawing.canvas import save

        target = path_of(path)
        with atomic(target) as draft:
            save(self._figure, draft, target.suffix)

    def __repr__(self) -> str:
        return "<Illustration>"

    def _repr_svg_(self) -> str:
        from mechsolve.pictures.drawing.canvas import svg_text

        return svg_text(self._figure)
