"""A film as an animated GIF."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from mechsolve.pictures.animation.film import Film
from mechsolve.pictures.drawing.painting import paint, paper, styled
from mechsolve.pictures.drawing.sheet import GREY, Label, Sheet, framed, titled

_DPI, _MOST_PIXELS = 100, 900
_SECONDS = 4.0


def write_gif(film: Film, path: Path) -> None:
    """Write a film as a GIF that loops, with the varied values above each frame."""
    corners = film.corners
    corners[1, 1] += 20
    spot = np.array([corners[:, 0].mean(), corners[1, 1] - 2])
    title = titled(corners, film.problem.model.name)
    readings = [Label(reading, spot, GREY) for reading in film.readings()]
    whole = Sheet(
        [], [*title.labels, *readings, *(Label(readings[0].words, c, size=0) for c in corners)]
    )
    frames: list[Image.Image] = []
    with styled():
        box = framed(whole.corners)
        figure = Figure(figsize=tuple(np.ptp(box, axis=0) / 72))
        axes = paper(figure, box)
        figure.set_dpi(min(_DPI, _MOST_PIXELS / max(figure.get_size_inches())))
        canvas = FigureCanvasAgg(figure)
        for sheet, reading in zip(film.sheets, readings, strict=True):
            for artist in [*axes.collections, *axes.texts]:
                artist.remove()
            paint(axes, Sheet(sheet.shapes, [*sheet.labels, *title.labels, reading]))
            pixels, size = canvas.print_to_buffer()  # type: ignore[no-untyped-call]
            frames.append(_indexed(Image.frombytes("RGBA", size, pixels), frames[:1]))
    first, *others = (frames[row] for row in film.order())
    delay = int(np.clip(1000 * _SECONDS / len(frames), 20, 200))
    first.save(path, "GIF", save_all=True, append_images=others, duration=delay, loop=0)


def _indexed(image: Image.Image, first: list[Image.Image]) -> Image.Image:
    """The image in the palette of the first frame, since colours would flicker otherwise."""
    image = image.convert("RGB")
    palette = first[0] if first else image.quantize(255, Image.Quantize.MAXCOVERAGE)
    frame = image.quantize(palette=palette, dither=Image.Dither.NONE)
    # The match is rough: white comes out as a light grey.
    inks, paper = frame.getpalette() or [], 3 * frame.tobytes()[0]
    inks[paper : paper + 3] = (255, 255, 255)
    frame.putpalette(inks)
    return frame
