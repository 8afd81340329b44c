"""A diagram's PNG, drawn with no axes, beside the one that matplotlib's figure gives."""

import io

import numpy as np
import pytest
from PIL import Image

import mechsolve
from mechsolve.pictures.drawing.painting import rendered
from support.running import run


@pytest.mark.parametrize(("name", "kind"), [("maxpid", "scheme"), ("echelle", "isolation")])
def test_both_give_the_same_picture(name, kind, tmp_path):
    isolate = {"isolate": "1"} if kind == "isolation" else {}
    options = [f"--{key}={value}" for key, value in isolate.items()]
    assert run("draw", name, "--kind", kind, *options, "-o", tmp_path / "a.png").code == 0
    figure = mechsolve.load(name).draw(kind=kind, **isolate).figure
    direct, painted = (
        np.asarray(Image.open(file).convert("RGB"), dtype=float)
        for file in (tmp_path / "a.png", io.BytesIO(rendered(figure, "png")))
    )
    assert direct.shape == painted.shape
    assert np.abs(direct - painted).sum() < 0.25 * (255 - painted).sum()
