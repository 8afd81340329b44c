"""Unforeseen errors, stray warnings, closed pipes and other programs' settings."""

import errno
import io
import os
import subprocess
import sys
import zipfile

import pytest

from mechsolve.cli.console import write, writing_to_pipe
from mechsolve.output.tables import workbook
from support.running import run, written

JUPYTER = "module://matplotlib_inline.backend_inline"
FAULTY = """
import warnings
from mechsolve.cli import file_commands, main
def faulty(**given):
    warnings.warn("overflow encountered", RuntimeWarning)
    raise KeyError("lost")
file_commands.schema.callback = faulty
main.main()
"""


def python(*arguments, **variables):
    environment = os.environ | {"LANGUAGE": "en", "PYTHONIOENCODING": "utf-8"} | variables
    asked = [sys.executable, *map(str, arguments)]
    return subprocess.run(asked, env=environment, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize(("language", "start"), [("en", "error: "), ("fr", "erreur : ")])
def test_an_unforeseen_error_gets_one_line_and_its_own_code(language, start):
    done = python("-c", FAULTY, "schema", "--lang", language)
    assert (done.returncode, done.stderr.count("\n")) == (4, 1)
    assert done.stderr.startswith(start) and "--verbose" in done.stderr


def test_verbose_shows_the_traceback_and_the_warnings():
    done = python("-c", FAULTY, "--verbose", "schema")
    assert done.returncode == 4
    assert all(each in done.stderr for each in ("Traceback", "KeyError: 'lost'", "overflow"))


def test_a_crash_in_a_test_stays_a_crash(monkeypatch):
    monkeypatch.setattr("mechsolve.description.schema.json_schema", lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        run("schema")


@pytest.mark.parametrize("name", [".", "..", "/", ""])
def test_new_refuses_a_folder(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    outcome = run("new", name)
    assert (outcome.code, list(tmp_path.iterdir())) == (2, []) and "folder" in outcome.stderr


def test_the_closed_pipe_of_windows_is_a_closed_pipe():
    class Closed(io.StringIO):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    with pytest.raises(BrokenPipeError):
        write("x", Closed())
    with pytest.raises(OSError) as bad_name, writing_to_pipe():
        raise OSError(errno.EINVAL, "Invalid argument", "a?.csv")
    assert bad_name.value.errno == errno.EINVAL


@pytest.mark.parametrize("backend", [JUPYTER, "module://absent"])
def test_pictures_need_no_backend(backend, tmp_path):
    done = python("-m", "mechsolve", "draw", "came", "-o", tmp_path / "a.png", MPLBACKEND=backend)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_the_users_own_backend_is_kept():
    script = "import mechsolve.report, matplotlib, os\n"
    script += "print(matplotlib.get_backend(), os.environ['MPLBACKEND'])"
    assert python("-c", script, MPLBACKEND="pdf").stdout.split() == ["pdf", "pdf"]


@pytest.mark.parametrize(("units", "marked"), [("°", True), ("µm", True), ("deg,mm", False)])
def test_a_csv_file_that_is_not_ascii_has_a_byte_order_mark(units, marked, tmp_path):
    run("sweep", "micromoteur", "--steps", 3, "--units", units, "-o", tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_bytes().startswith(b"\xef\xbb\xbfalpha") == marked


def test_the_mark_starts_a_redirected_file_and_never_a_pipe(tmp_path):
    asked = ["-m", "mechsolve", "sweep", "micromoteur", "--steps", "2", "--units", "°"]
    assert python(*asked).stdout.startswith("alpha [°]")
    for _ in range(2):
        out = os.open(tmp_path / "a.csv", os.O_WRONLY | os.O_CREAT | os.O_APPEND)  # as `>>` does
        subprocess.run([sys.executable, *asked], stdout=out, check=True)
        os.close(out)
    text = (tmp_path / "a.csv").read_text(encoding="utf-8")
    assert text.startswith("\ufeffalpha") and text.count("\ufeff") == 1


@pytest.mark.parametrize(("room", "cached"), [(1000, True), (5, False)])
def test_charts_hold_their_points_unless_the_table_is_long(room, cached, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_CELLS_IN_MEMORY", room)
    path = tmp_path / "a.xlsx"
    run("sweep", "micromoteur", "--steps", 3, "--column", "x", "--units", "mm", "-o", path)
    with zipfile.ZipFile(path) as book:
        assert (b"<c:v>45</c:v>" in book.read("xl/charts/chart1.xml")) == cached


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_sudden_start_from_rest_overflows_nothing(tmp_path):
    text = """
solids: [0, 1, 2]
points: {O: origin, A: O + 1 m*x0}
joints:
  - {type: pivot, solids: [0, 1], at: O, axis: z0, angle: a}
  - {type: pivot, solids: [0, 2], at: A, axis: z0, angle: b}
  - {type: coupling, solids: [1, 2], law: "sin(b) = 1e13*max(a - 1, 0)"}
inputs: [a]
"""
    outcome = run(
        "sweep", written(tmp_path, text), "--vary", "a=0:2", "--steps", 2, "--column", "b"
    )
    assert outcome.stdout.splitlines()[1:] == ["0.0,0.0,ok", "2.0,,unreachable"]
