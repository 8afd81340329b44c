"""The `mechsolve` command. Each command imports only what it uses."""

from __future__ import annotations

import atexit
import gc
import os
import sys
import warnings
from typing import Any, NoReturn

import click

from mechsolve.cli import equation_commands as equations
from mechsolve.cli import file_commands as files
from mechsolve.cli import mass_commands as masses
from mechsolve.cli import picture_commands as drawings
from mechsolve.cli import question_commands as questions
from mechsolve.cli import table_commands as tables
from mechsolve.cli import view_command as live
from mechsolve.cli.console import forgive_encodings, note_writer, write_error, writing_to_pipe
from mechsolve.cli.options import LANGUAGE, VERBOSE, solver_log
from mechsolve.cli.translation import TranslatedGroup, TranslatedOption
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import MechsolveError
from mechsolve.messages.notes import listening
from mechsolve.messages.os_errors import os_reason


def _leave_closed_pipe() -> NoReturn:
    # The reader has what it wanted; keep the interpreter from flushing to it again.
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(0)


class _Commands(TranslatedGroup):
    """Lists its commands in the order given, and turns failures into messages and exit codes."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with listening(note_writer()):
                return super().invoke(ctx)
        except MechsolveError as error:
            write_error(error.message)
            sys.exit(error.exit_code)
        except (MemoryError, RecursionError):
            write_error(Message("this is too large for mechsolve to work with"))
            sys.exit(2)
        except KeyboardInterrupt:
            sys.exit(130)
        except BrokenPipeError:
            _leave_closed_pipe()
        except OSError as error:
            write_error(os_reason(error))
            sys.exit(2)


@click.group(
    cls=_Commands,
    help=Message(
        "Laws, sweeps, efforts and drawings of a mechanism described in a YAML file.\n\n"
        "FILE is a path, or the name of a bundled mechanism: `mechsolve examples` lists them."
    ),
    subcommand_metavar=Message("COMMAND [ARGS]..."),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(
    package_name="mechsolve", cls=TranslatedOption, help=Message("Show the version and exit.")
)
@LANGUAGE
@VERBOSE
def commands(verbose: bool) -> None:
    """The group that holds every command."""
    click.get_current_context().with_resource(solver_log(verbose))


for _module in (questions, masses, equations, tables, drawings, live, files):
    for _command in _module.COMMANDS:
        commands.add_command(_command)


def main() -> None:
    """The entry point of the `mechsolve` program.

    Unforeseen errors and warnings are stopped here and not in `commands`, where tests see them.
    """
    # Most objects live to the end: the collector need not walk them often, nor at all on exit.
    gc.set_threshold(10_000)
    atexit.register(gc.freeze)
    # The matrices are small: threads would only wait for each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    forgive_encodings()
    if "--verbose" not in sys.argv and not sys.warnoptions:
        warnings.simplefilter("ignore")
    try:
        with writing_to_pipe():  # click writes the help itself
            commands(prog_name="mechsolve", windows_expand_args=False)
    except BrokenPipeError:
        _leave_closed_pipe()
    except Exception as error:
        from mechsolve.cli.crashes import CRASH_EXIT_CODE, tell_of_crash

        tell_of_crash(error, sys.argv[1:])
        sys.exit(CRASH_EXIT_CODE)
