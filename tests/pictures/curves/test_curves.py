"""The curves of a sweep, read back from the figure."""

from xml.etree import ElementTree

import numpy as np
import pytest

from mechsolve.language.tree import Name
from mechsolve.messages.errors import InputError
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.pictures.curves.axis_ranges import cut_at_poles, panel_range
from mechsolve.pictures.curves.panels import curves_figure, recording
from mechsolve.pictures.curves.scales import AxisUnit
from mechsolve.pictures.drawing.lettering import math_label
from mechsolve.pictures.drawing.painting import figure_of
from mechsolve.pictures.drawing.picture_files import save
from mechsolve.pictures.drawing.svg_text import svg_text
from mechsolve.results.stream import UNREACHABLE
from support.streams import ANGLE, LENGTH, RATE, scalar, stream_of, vector

THETA = scalar("theta", ANGLE)
TURN = np.linspace(0, 2 * np.pi, 361)


def recorded(stream):
    passing, recorder = recording(stream)
    assert sum(len(chunk.status) for chunk in passing.chunks) == stream.rows
    return recorder


def plotted(columns, values, units=None, **options):
    return curves_figure(recorded(stream_of(columns, values, **options)), DisplayUnits.parse(units))


def legend_of(plate):
    return [label.words.typeset for label in plate.sheet.labels if label.size == 10]


def test_a_short_sweep_is_recorded_whole():
    (run,) = recorded(stream_of([THETA, scalar("y")], [TURN, np.sin(TURN)], size=50)).runs()
    np.testing.assert_array_equal(run.values, [TURN, np.sin(TURN)])


def test_thinning_keeps_peaks_and_the_edges_of_gaps():
    x = np.arange(400_000.0)
    y = np.sin(x / 9000)
    y[[123_457, 300_001]] = 7, -5
    y[200_003:250_007] = y[77_777] = np.nan
    stream = stream_of([THETA, scalar("y")], [x, y], np.isnan(y) * UNREACHABLE, size=4096)
    (run,) = recorded(stream).runs()
    assert len(run.steps) < 5000
    wanted = {0, 399_999, 123_457, 300_001, 77_776, 77_777, 77_778, 200_002, 200_003, 250_007}
    assert wanted <= set(run.steps.tolist())
    np.testing.assert_array_equal(run.values[1], y[run.steps])


def test_one_panel_for_each_unit_in_real_notation():
    columns = [THETA, scalar("phi", ANGLE), scalar("phi_dot", RATE), scalar("psi", ANGLE)]
    plate = plotted(columns, [TURN, TURN / 2, 3, -TURN])
    angles, rates, _ = figure_of(plate).axes
    assert legend_of(plate) == [r"$\varphi$", r"$\psi$"]
    assert angles.lines[0].get_xydata()[-1] == pytest.approx([360, 180])
    assert rates.get_ylabel() == r"$\dot{\varphi}$ [rad/s]"
    assert rates.get_xlabel() == r"$\theta$ [°]"


@pytest.mark.parametrize(
    ("size", "units", "label"), [(0.2, None, "mm"), (20, None, "m"), (0.2, "cm", "cm")]
)
def test_lengths_are_in_a_unit_that_suits_them(size, units, label):
    (panel,) = plotted([THETA, scalar("L", LENGTH)], [TURN, size * np.sin(TURN)], units).panels
    assert panel.y.title.typeset == f"$L$ [{label}]"


def test_unreachable_ranges_are_shaded():
    out = (np.arange(361) >= 100) & (np.arange(361) <= 200)
    figure = plotted([THETA, scalar("y")], [TURN, np.where(out, np.nan, 1)], status=out * 2)
    (shade,) = figure.panels[0].shades
    assert shade.points[:2, 0] == pytest.approx([99.5, 200.5])
    assert legend_of(figure) == ["unreachable"]


@pytest.mark.parametrize("steps", [40, 361, 1400])
def test_an_infinite_rate_does_not_flatten_the_rest(steps):
    x = np.linspace(0, 2 * np.pi, steps)
    with np.errstate(invalid="ignore"):
        into_a_gap = np.sin(x) / np.sqrt(np.cos(x) + 0.5 + 1e-12)
    for y in (into_a_gap, np.tan(x)):
        low, high = panel_range([y])
        assert -12 < low < -1 and 1 < high < 12


def test_a_curve_is_not_joined_across_a_pole():
    _, y = cut_at_poles(TURN, np.tan(TURN + 0.005))
    assert np.isnan(y).sum() == 2


@pytest.mark.parametrize(
    "y", [np.sin(TURN) + 50 * np.exp(-100 * (TURN - 2) ** 2), np.sin(TURN) + 50 * (TURN < 0.3)]
)
def test_a_finite_peak_is_shown_whole(y):
    assert panel_range([y])[1] > y.max()


def test_rounding_errors_do_not_fill_a_panel():
    assert panel_range([np.sin(TURN) ** 2 + np.cos(TURN) ** 2]) == pytest.approx((0.9, 1.1))


@pytest.mark.parametrize("angle_first", [False, True])
def test_a_grid_is_a_family_of_curves_along_its_angle(angle_first):
    axes = [(scalar("L", LENGTH), np.linspace(0.01, 0.09, 361)), (THETA, TURN)]
    columns, ranges = zip(*axes[:: -1 if angle_first else 1], strict=True)
    a, b = (each.ravel() for each in np.meshgrid(*ranges, indexing="ij"))
    figure = plotted([*columns, scalar("y")], [a, b, a * b], shape=(361, 361))
    assert legend_of(figure) == [f"$L$ = {size} mm" for size in range(10, 100, 10)]
    np.testing.assert_allclose(figure.panels[0].curves[1].points[:, 1], 0.02 * TURN)


def test_a_plane_trajectory_has_equal_scales_and_no_null_component():
    values = [TURN, np.cos(TURN), 1e-17 * np.sin(TURN), 2 * np.sin(TURN)]
    curves, path = plotted([THETA, *vector("OE")], values).panels
    assert len(curves.curves) == 2
    across, up = np.ptp(path.placed(path.curves[0].points), axis=0)
    assert up / across == pytest.approx(2)
    assert path.y.title.typeset == r"$\overrightarrow{OE} \cdot \vec{z}_{0}$ [mm]"


def test_a_tilted_circle_stays_a_circle():
    values = [TURN, np.cos(TURN), 0.6 * np.sin(TURN), 0.8 * np.sin(TURN)]
    _, path = plotted([THETA, *vector("OE")], values).panels
    np.testing.assert_allclose(np.hypot(*path.curves[0].points.T), 1000)


def test_a_helix_is_drawn_in_space_and_a_fixed_point_not_at_all():
    columns = [THETA, *vector("OE")]
    shapes = plotted(columns, [TURN, np.cos(TURN), np.sin(TURN), TURN]).sheet.shapes
    (helix,) = (shape.points for shape in shapes if len(shape.points) == len(TURN))
    # After a turn it is straight above its start, by 2π cos 25° of its radius.
    radius = np.ptp(helix[:, 0]) / 2
    assert (helix[-1] - helix[0]) / radius == pytest.approx([0, 5.694], abs=1e-3)
    assert "Trajectory (• start)" not in legend_of(plotted(columns, [TURN, 1, 2, 3]))


@pytest.mark.parametrize(
    ("unit", "low", "high", "texts"),
    [
        ("deg", 0, 360, "0 90 180 270 360"),
        ("m", -0.31, 0.11, "−0.3 −0.2 −0.1 0 0.1"),
        ("m", 99.9998, 100.0002, "99.9998 99.9999 100.0000 100.0001 100.0002"),
        ("m", 0, 2.1e-7, "0 0.5×10⁻⁷ 1.0×10⁻⁷ 1.5×10⁻⁷ 2.0×10⁻⁷"),
    ],
)
def test_a_tick_is_where_its_number_says(unit, low, high, texts):
    ticks = AxisUnit(unit, 1.0).ticks(low, high, 5)
    assert list(ticks.values()) == texts.split()
    numbers = texts.replace("−", "-").replace("×10⁻⁷", "e-7").split()
    assert list(ticks) == pytest.approx(list(map(float, numbers)), rel=1e-12)


def test_svg_and_matplotlib_put_a_curve_and_its_gaps_at_the_same_place():
    plate = plotted([THETA, scalar("y")], [TURN, np.where(abs(TURN - 3) < 1, np.nan, TURN**2)])
    figure = figure_of(plate)
    (line,) = figure.axes[0].lines
    pixels = line.get_transform().transform(line.get_xydata())
    painted = figure.axes[-1].transData.inverted().transform(pixels)
    (path,) = ElementTree.fromstring(svg_text(plate)).findall("*[@clip-path]/*")
    _, *runs = path.get("d").split("M")
    written = np.array([step.split(",") for run in runs for step in run.split()], dtype=float)
    assert len(runs) == 2
    np.testing.assert_allclose(written * [1, -1], painted[~np.isnan(pixels[:, 1])], atol=0.01)


@pytest.mark.parametrize("values", [[TURN, np.nan, np.nan, np.nan], [[1.0], 1, 2, np.inf]])
def test_a_sweep_with_next_to_nothing_still_draws(values):
    assert svg_text(plotted([THETA, *vector("OE")], values)).startswith("<svg")


def test_user_text_stays_text():
    title = "$\\oops$ --> <script>alert(1)</script> \x07 長"
    text = svg_text(plotted([THETA, scalar("a$b$")], [TURN, TURN], title=title))
    assert not [node for node in ElementTree.fromstring(text).iter() if "script" in node.tag]
    assert math_label(Name("façade")) == "façade"


@pytest.mark.parametrize(
    ("suffix", "start"), [(".PNG", b"\x89PNG"), (".svg", b"<?xml"), (".pdf", b"%PDF")]
)
def test_the_same_sweep_gives_the_same_bytes(tmp_path, suffix, start):
    for name in "ab":
        save(plotted([THETA, scalar("y")], [TURN, np.sin(TURN)]), tmp_path / name, suffix)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert (tmp_path / "a").read_bytes().startswith(start)


def test_other_formats_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.png, \.svg or \.pdf"):
        save(plotted([THETA, scalar("y")], [TURN, TURN]), tmp_path / "a", ".jpg")
