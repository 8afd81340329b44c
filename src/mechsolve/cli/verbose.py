"""`--verbose`: the solver's log on stderr. Imported only then, since `logging` is slow to load."""

from __future__ import annotations

import logging
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from mechsolve.cli.console import write


class _StderrHandler(logging.Handler):
    """Writes through the console, which blanks the control characters in users' text."""

    def emit(self, record: logging.LogRecord) -> None:
        source = record.name.removeprefix("mechsolve.")
        for line in self.format(record).splitlines():
            write(f"[{source}] {line}", sys.stderr)


@contextmanager
def showing_log() -> Iterator[None]:
    """Send every record of the `mechsolve` logger to stderr."""
    logger, handler = logging.getLogger("mechsolve"), _StderrHandler()
    if any(isinstance(each, _StderrHandler) for each in logger.handlers):
        yield  # the flag stands both before and after the command
        return
    level = logger.level
    logger.addHandler(handler)
    logger.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        logger.setLevel(level)
        logger.removeHandler(handler)
