"""The `mechsolve` command. Each command imports only what it uses."""

from __future__ import annotations

import os
import sys
from typing import Any

import click

from mechsolve.cli import file_commands as files
from mechsolve.cli import picture_commands as drawings
from mechsolve.cli import question_commands as questions
from mechsolve.cli import table_commands as tables
from mechsolve.cli.console import forgive_encodings, note_writer, write_error
from mechsolve.cli.options import LANGUAGE
from mechsolve.cli.translation import TranslatedGroup, TranslatedOption
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import MechsolveError
from mechsolve.messages.notes import listening
from mechsolve.messages.os_errors import os_reason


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
            # The reader has what it wanted; keep the interpreter from flushing to it again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(0)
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
def commands() -> None:
    """The group that holds every command."""


for _module in (questions, tables, drawings, files):
    for _command in _module.COMMANDS:
        commands.add_command(_command)


def main() -> None:
    """The entry point of the `mechsolve` program."""
    # The matrices are small: threads would only wait for each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    forgive_encodings()
    commands(prog_name="mechsolve", windows_expand_args=False)
