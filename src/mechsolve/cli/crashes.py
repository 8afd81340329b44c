"""What the user sees of an error that nobody foresaw. Imported only when there is one."""

from __future__ import annotations

import sys
import traceback
from collections.abc import Sequence

from mechsolve.cli.console import write, write_error
from mechsolve.cli.translation import language_of
from mechsolve.messages.catalogue import Message, in_language

CRASH_EXIT_CODE = 4


def tell_of_crash(error: Exception, arguments: Sequence[str]) -> None:
    """Write one line on stderr, after the traceback if the command line has `--verbose`."""
    kind = type(error).__name__
    if "--verbose" in arguments:
        write("".join(traceback.format_exception(error)).rstrip(), sys.stderr)
        line = Message("mechsolve failed by a fault of its own ({kind})", kind=kind)
    else:
        line = Message(
            "mechsolve failed by a fault of its own ({kind}); add `--verbose` after `mechsolve` "
            "to see more",
            kind=kind,
        )
    with in_language(language_of(arguments)):
        write_error(line)
