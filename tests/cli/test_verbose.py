"""`--verbose`: the solver's log on stderr."""

import logging
import subprocess
import sys

import pytest

from mechsolve.cli.main import commands
from mechsolve.problem.problem import Problem
from support.running import run


@pytest.fixture
def logged_reading(monkeypatch):
    """Reading a mechanism logs a text that would clear the screen."""
    read = Problem.read

    def logging_read(*given, **named):
        logging.getLogger("mechsolve.problem").debug("reading %s", "a\x1b[2Jb\x9bc")
        return read(*given, **named)

    monkeypatch.setattr(Problem, "read", logging_read)


@pytest.mark.usefixtures("logged_reading")
@pytest.mark.parametrize("name", ["law", "check"])
def test_the_log_goes_to_stderr_only_when_asked_for_and_without_control_characters(name):
    verbose, quiet = run(name, "micromoteur", "--verbose"), run(name, "micromoteur")
    assert "[problem] reading a [2Jb c\n" in verbose.stderr
    assert (quiet.stdout, quiet.stderr) == (verbose.stdout, "")


def test_every_command_that_solves_takes_it():
    without = {
        name
        for name, command in commands.commands.items()
        if "verbose" not in {each.name for each in command.params}
    }
    assert without == {"examples", "new", "schema"}


def test_help_does_not_import_logging():
    asked = [sys.executable, "-X", "importtime", "-m", "mechsolve", "--help"]
    imports = subprocess.run(asked, capture_output=True, text=True, check=True).stderr
    modules = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "click" in modules and "logging" not in modules
