"""The real process on a student's machine: its console, its pipes and its interruptions."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support.running import MECHANISMS, as_json, result, run

COMMAND = [sys.executable, "-m", "mechsolve"]
HOMEWORK = sorted((Path(__file__).parents[1] / "data" / "homework").glob("*.yaml"))
LONG_SWEEP = ["sweep", "quatre_barres", "--steps", "100000000"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")


def test_a_console_without_greek_gets_ascii():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    arguments = ["velocity", "eolienne", "--point", "D", "--ref", "1", "--explain", "--lang", "fr"]
    done = subprocess.run([*COMMAND, *arguments], env=environment, capture_output=True, check=True)
    text = done.stdout.decode("cp1252")
    assert "V(D,2/1) = L*theta21_dot*z2" in text and "Résultat" in text and "?" not in text


def test_a_closed_pipe_ends_quietly():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, *LONG_SWEEP], **pipes) as process:
        assert process.stdout.readline().startswith(b"alpha [rad]")
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@posix
def test_ctrl_c_leaves_the_earlier_file(tmp_path):
    out = tmp_path / "out.csv"
    out.write_text("earlier")

    def heed_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen([*COMMAND, *LONG_SWEEP, "-o", out], preexec_fn=heed_ctrl_c) as process:
        while process.poll() is None and sum(f.stat().st_size for f in tmp_path.iterdir()) < 1000:
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
    assert (process.returncode, out.read_text(), len(list(tmp_path.iterdir()))) == (
        130,
        "earlier",
        1,
    )


@posix
def test_a_disk_that_takes_no_more_leaves_the_earlier_file(tmp_path):
    import resource

    out = tmp_path / "out.csv"
    out.write_text("earlier")
    done = subprocess.run(
        [*COMMAND, "sweep", "quatre_barres", "-o", out],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096)),
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, out.read_text()) == (2, "earlier")
    assert "out.csv" in done.stderr and "Traceback" not in done.stderr


@posix
def test_a_terminal_gets_a_table():
    ours, theirs = os.openpty()
    arguments = ["sweep", "micromoteur", "--steps", "3", "--column", "x", "--units", "deg,mm"]
    subprocess.run([*COMMAND, *arguments], stdout=theirs, check=True)
    text = os.read(ours, 10_000).decode()
    os.close(ours)
    os.close(theirs)
    assert "25" in text and "180" in text and "," not in text


def test_the_output_never_replaces_the_mechanism(tmp_path):
    path = tmp_path / "mon mécanisme.csv"
    path.write_bytes(text := (MECHANISMS / "came.yaml").read_bytes())
    assert (run("sweep", path, "-o", path).code, path.read_bytes()) == (2, text)


def test_pasted_arguments_mean_the_same():
    clean = "eval", "eolienne", "-2*cross(x1, V(D,2/0))", "--set", "L=4.5 m"
    pasted = "eval", "eolienne", "−2 × (x₁ ∧ V(D,2/0))", "--set", "L = 4,5\u00a0m"
    expected = result(*clean, "--at", "theta21=30 deg", "--at", "theta10_dot=1500 rpm")["value"]
    found = result(*pasted, "--at", "θ₂₁=30°", "--at", "θ̇₁₀=1 500 tr.min-1")["value"]
    assert found == expected and any(expected)
    assert result("eval", "eolienne", "x1 ^ y1")["formula"] == "z0"


@pytest.mark.parametrize("path", HOMEWORK, ids=lambda path: path.stem)
def test_a_file_written_from_the_manual_alone_holds_and_turns(path, tmp_path):
    assert [each["holds"] for each in as_json("check", path)["checks"]].count(True) >= 2
    assert "ok" in {row[-1] for row in as_json("sweep", path, "--steps", 5)["rows"]}


def test_rows_asked_for_one_after_the_other_stay_in_reach():
    pump = next(path for path in HOMEWORK if path.stem == "pompe_plateau")
    assert {row[-1] for row in as_json("sweep", pump)["rows"]} == {"ok"}
