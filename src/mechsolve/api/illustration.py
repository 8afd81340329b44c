"""A figure, as the Python interface gives it."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING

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

        with atomic(Path(path)) as draft:
            save(self._figure, draft, Path(path).suffix)

    def __repr__(self) -> str:
        return "<Illustration>"

    def _repr_svg_(self) -> str:
        from mechsolve.pictures.drawing.canvas import svg_text

        return svg_text(self._figure)
