"""A figure, as the Python interface gives it."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from mechsolve.api.keywords import path_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from mechsolve.pictures.drawing.plates import Plate


class Illustration:
    """A diagram or some curves. It shows in a notebook, whatever matplotlib's backend is."""

    def __init__(self, plate: Plate) -> None:
        self._plate = plate
        self._figure: Figure | None = None

    @property
    def figure(self) -> Figure:
        """The matplotlib figure, which can be retouched before it is shown or saved."""
        from mechsolve.pictures.drawing.painting import figure_of

        self._figure = self._figure or figure_of(self._plate, editable=True)
        return self._figure

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a .svg, .png or .pdf file."""
        from mechsolve.output.atomic_files import atomic
        from mechsolve.pictures.drawing.picture_files import picture_format, save

        target = path_of(path)
        with atomic(target) as draft:
            if self._figure:
                draft.write_bytes(self._retouched(picture_format(target.suffix)))
            else:
                save(self._plate, draft, target.suffix)

    def _retouched(self, kind: str) -> bytes:
        from mechsolve.pictures.drawing.painting import rendered

        return rendered(self.figure, kind)

    def __repr__(self) -> str:
        return "<Illustration>"

    def _repr_svg_(self) -> str:
        from mechsolve.pictures.drawing.svg_text import svg_text

        text = self._retouched("svg").decode() if self._figure else svg_text(self._plate)
        return text[text.index("<svg") :]
