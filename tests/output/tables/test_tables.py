"""A sweep as CSV, in a terminal and in a workbook; its units; its output file."""

import csv
import errno
import io
import itertools
import os
import sys
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from mechsolve.dimensions import Dimension
from mechsolve.messages.errors import InputError
from mechsolve.output.atomic_files import atomic
from mechsolve.output.tables import terminal_table
from mechsolve.output.tables.csv_table import write_csv
from mechsolve.output.tables.display_units import DisplayUnits
from mechsolve.output.tables.terminal_table import print_table, with_progress
from mechsolve.output.tables.workbook import write_xlsx
from mechsolve.results.stream import STATUS
from support.streams import ANGLE, LENGTH, RATE, SPEED, TORQUE, scalar, stream_of

SI = DisplayUnits.parse(None)
posix = pytest.mark.skipif(os.name != "posix", reason="needs links and permissions")


def small(**options):
    columns = [scalar("theta", ANGLE), scalar("V(E,5/0).x0", SPEED), scalar("L", LENGTH)]
    values = [np.radians([0, 30, 60]), [-0.0, np.inf, np.nan], [0.5, 0.0125, np.nan]]
    return stream_of(columns, values, status=[0, 1, 2], **options)


def as_csv(stream, units=SI, dialect="en"):
    out = io.BytesIO()
    write_csv(stream, out, units, dialect)
    return out.getvalue().decode()


@pytest.mark.parametrize(
    ("text", "dimension", "label", "factor"),
    [
        (None, ANGLE, "rad", 1),
        ("deg, mm", ANGLE, "deg", np.pi / 180),
        ("deg", RATE, "rad/s", 1),
        ("tr/min", RATE, "tr/min", np.pi / 30),
        ("mm", Dimension(m=1, s=-2), "mm/s^2", 1e-3),
        ("mm,m/s", SPEED, "m/s", 1),
        ("mm", TORQUE, "N.m", 1),
        ("mm", None, "", 1),
        ("deg", Dimension(), "", 1),
    ],
)
def test_units(text, dimension, label, factor):
    assert DisplayUnits.parse(text).of(dimension) == (label, pytest.approx(factor))


@pytest.mark.parametrize(("text", "said"), [("mm,cm", "keep one"), ("deg,furlong", "furlong")])
def test_bad_units_are_refused(text, said):
    with pytest.raises(InputError, match=f"--units.*{said}"):
        DisplayUnits.parse(text)


def test_csv_in_both_dialects():
    units = DisplayUnits.parse("deg,mm")
    assert as_csv(small(), units) == (
        'theta [deg],"V(E,5/0).x0 [mm/s]",L [mm],status\n'
        "0.0,0.0,500.0,ok\n30.0,,12.5,singular\n60.0,,,unreachable\n"
    )
    assert as_csv(small(), units, "fr") == (
        '\ufefftheta [deg];"V(E,5/0).x0 [mm/s]";L [mm];status\n'
        "0,0;0,0;500,0;ok\n30,0;;12,5;singular\n60,0;;;unreachable\n"
    )


@pytest.mark.parametrize("size", [1, 777, 10_000])
def test_csv_reads_back_exactly(size):
    rng = np.random.default_rng(1)
    values = rng.normal(size=(3, 6000)) * 10.0 ** rng.integers(-300, 300, size=(3, 6000))
    values[rng.random(values.shape) < 0.1] = np.nan
    status = rng.integers(3, size=6000)
    text = as_csv(stream_of([scalar(name) for name in "abc"], values, status, size=size))
    _, *rows = csv.reader(io.StringIO(text))
    back = [[float(cell or "nan") for cell in row[:-1]] for row in rows]
    np.testing.assert_array_equal(back, values.T)
    assert [row[-1] for row in rows] == [STATUS[code] for code in status]


def test_round_steps_stay_round_in_degrees():
    stream = stream_of([scalar("a", ANGLE)], [np.linspace(-np.pi, np.pi, 361)])
    rows = as_csv(stream, DisplayUnits.parse("deg")).splitlines()[1:]
    assert rows == [f"{angle}.0,ok" for angle in range(-180, 181)]


def test_a_csv_header_is_never_a_formula():
    names = ["-a", "=1+1", "\t+b", '@c"\nd']
    header = next(csv.reader(io.StringIO(as_csv(stream_of([*map(scalar, names)], [[1]] * 4)))))
    assert header == ["'-a", "'=1+1", "'+b", "'@c\" d", "status"]


def test_terminal_table(capsys):
    columns = [scalar("theta1", ANGLE), scalar("[red]", LENGTH)]
    stream = stream_of(columns, [np.radians([0, 30, 60]), [-1e-17, 1 / 3, np.nan]], [0, 0, 2])
    print_table(stream, DisplayUnits.parse("deg"))
    assert capsys.readouterr().out.splitlines() == [
        "   θ₁     [red]  status",
        "[deg]       [m]",
        "----------------------------",
        "    0  0.000000  ok",
        "   30  0.333333  ok",
        "   60            unreachable",
    ]


def test_a_long_table_shows_its_ends_and_a_wide_one_comes_in_blocks(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "50")
    steps = np.arange(5000)
    print_table(stream_of([*map(scalar, "abcdefghij")], [steps] * 10), SI)
    *blocks, note = capsys.readouterr().out.split("\n\n")
    assert note.startswith("4960 rows not shown")
    assert [block.split()[:2] for block in blocks] == [["a", "b"], ["a", "h"]]
    for block in blocks:
        firsts = [line.split()[0] for line in block.splitlines()[2:]]
        assert firsts == [*map(str, range(20)), "...", *map(str, range(4980, 5000))]
        assert max(map(len, block.splitlines())) < 50


def test_the_table_survives_a_western_console(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", write_through=True)
    monkeypatch.setattr(sys, "stdout", console)
    print_table(stream_of([scalar("theta_dot"), scalar("長\x1b")], [[1], [2]]), SI)
    assert console.buffer.getvalue().split()[:3] == [b"theta_dot", b"?", b"status"]


@pytest.mark.parametrize(
    ("terminal", "pace", "bar"), [(True, 1, True), (True, 0, False), (False, 1, False)]
)
def test_progress_shows_only_on_a_terminal_and_when_long(monkeypatch, terminal, pace, bar):
    console = io.StringIO()
    monkeypatch.setattr(console, "isatty", lambda: terminal)
    monkeypatch.setattr(sys, "stderr", console)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(terminal_table, "monotonic", itertools.count(0, pace).__next__)
    assert as_csv(with_progress(small(size=1))) == as_csv(small())
    assert ("Sweeping" in console.getvalue()) == bar


def test_workbook(tmp_path):
    stream = small(fixed=[(scalar("=1+1", ANGLE), np.pi / 6)])
    write_xlsx(stream, tmp_path / "a.xlsx", DisplayUnits.parse("deg"))
    rows, fixed = openpyxl.load_workbook(tmp_path / "a.xlsx").worksheets
    assert list(rows.values) == [
        ("theta [deg]", "V(E,5/0).x0 [m/s]", "L [m]", "status"),
        (0, 0, 0.5, "ok"),
        (30, None, 0.0125, "singular"),
        (60, None, None, "unreachable"),
    ]
    assert list(fixed.values)[1] == ("=1+1", 30, "deg")
    assert fixed["A2"].data_type == "s"
    with zipfile.ZipFile(tmp_path / "a.xlsx") as archive:
        assert "Sweep!$C$2:$C$4" in archive.read("xl/charts/chart2.xml").decode()


def test_a_grid_is_charted_as_a_family(tmp_path):
    columns = [scalar("L", LENGTH), scalar("theta", ANGLE), scalar("y", LENGTH)]
    stream = stream_of(columns, [[1, 1, 2, 2], [0, 1, 0, 1], [5, 6, 7, 8]], shape=(2, 2))
    write_xlsx(stream, tmp_path / "a.xlsx", SI)
    with zipfile.ZipFile(tmp_path / "a.xlsx") as archive:
        chart = archive.read("xl/charts/chart1.xml").decode()
    assert "y (L = 2 m)" in chart
    assert "Sweep!$C$4:$C$5" in chart


def test_too_many_rows_for_a_sheet_are_refused_before_computing(tmp_path):
    stream = replace(small(), shape=(1024, 1024))
    with pytest.raises(InputError, match=r"1048575 rows.*\.csv"):
        write_xlsx(stream, tmp_path / "a.xlsx", SI)
    assert len(list(stream.chunks)) == 1


@pytest.mark.parametrize(
    ("failure", "seen"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(errno.ENOSPC, "full"), InputError)],
)
def test_a_failure_leaves_the_earlier_file(tmp_path, failure, seen):
    target = tmp_path / "a.csv"
    target.write_text("before")
    with pytest.raises(seen), atomic(target) as draft:
        draft.write_text("half")
        raise failure
    assert list(tmp_path.iterdir()) == [target]
    assert target.read_text() == "before"


@pytest.mark.parametrize(("name", "said"), [("no/a.csv", "does not exist"), (".", "is a folder")])
def test_a_bad_place_is_refused_on_entry(tmp_path, name, said):
    with pytest.raises(InputError, match=said), atomic(tmp_path / name):
        pytest.fail("entered")


@posix
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_the_mechanism_file_is_never_overwritten(tmp_path, link):
    source = tmp_path / "arm.yaml"
    source.write_text("name: arm")
    link(source, tmp_path / "a.csv")
    with pytest.raises(InputError, match="mechanism file"), atomic(tmp_path / "a.csv", source):
        pytest.fail("entered")


@posix
def test_permissions_and_links_are_kept(tmp_path):
    target, ordinary, link = (tmp_path / name for name in "abc")
    ordinary.touch()
    with atomic(target) as draft:
        draft.write_text("one")
    assert target.stat().st_mode == ordinary.stat().st_mode
    target.chmod(0o640)
    link.symlink_to(target)
    with atomic(link) as draft:
        draft.write_text("two")
    assert (target.read_text(), target.stat().st_mode & 0o777) == ("two", 0o640)


@posix
def test_a_named_pipe_is_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with atomic(tmp_path / "pipe") as draft:
        assert draft.is_fifo()
