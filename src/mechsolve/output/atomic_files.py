"""Output files that appear whole or not at all."""

from __future__ import annotations

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.messages.os_errors import os_reason

_REASONS = {
    errno.ENOENT: Message("its folder does not exist"),
    errno.ENOTDIR: Message("its folder does not exist"),
    errno.ENOSPC: Message("the disk is full"),
    errno.EACCES: Message("it is read-only, or open in another program"),
}


@contextmanager
def atomic(path: Path, protect: Path | None = None) -> Iterator[Path]:
    """Give a path to write to, which takes the place of `path` if the block ends well.

    What can be refused is refused on entry, before anything is computed. `protect` is a
    file that must not be replaced.
    """
    try:
        _check(path, protect)
        if path.exists() and not path.is_file():
            yield path  # a device or a named pipe must not be replaced
        else:
            with _draft(Path(os.path.realpath(path))) as draft:
                yield draft
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = _REASONS.get(error.errno or 0) or os_reason(error)
        raise InputError(
            Message("can't write `{path}`: {reason}", path=str(path), reason=reason)
        ) from error


def _check(path: Path, protect: Path | None) -> None:
    if not path.exists():
        return
    if path.is_dir():
        raise InputError(
            Message("can't write `{path}`: it is a folder; give the name of a file", path=str(path))
        )
    if protect is not None and protect.exists() and path.samefile(protect):
        raise InputError(
            Message("`{path}` is the mechanism file; give the output another name", path=str(path))
        )
    if not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))


@contextmanager
def _draft(target: Path) -> Iterator[Path]:
    # Not tempfile, whose files only their owner can read.
    draft = target.with_name(f".mechsolve-{os.urandom(6).hex()}.part")
    try:
        draft.touch(exist_ok=False)
        yield draft
        with suppress(OSError):  # a new file, or a disk that has no permissions
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):  # it has become the target, or was never made
            draft.unlink()
