"""Work of unknown length runs in another process, where it can't hold the drawing up."""

from __future__ import annotations

import pickle
import subprocess
import sys
import threading
from contextlib import suppress

_PATIENCE = 2.0  # seconds that a job may keep a newer one waiting: a new process costs as much


class SideProcess:
    """Runs one job at a time, in a process started when needed. Only the newest job matters."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._turn, self._starting = threading.Lock(), threading.Lock()
        self._newest: object = None
        self._closed = False

    def ask(self, job: object) -> bytes:
        """The JSON of the answer, or nothing if the job was given up for a newer one."""
        self._newest = ticket = object()
        while not self._turn.acquire(timeout=_PATIENCE):
            if self._newest is not ticket:
                return b""
            self._interrupt()
        try:
            return self._run(job) if self._newest is ticket else b""
        finally:
            self._turn.release()

    def _run(self, job: object) -> bytes:
        if self._process and self._process.poll() is not None:
            self._discard()  # it was interrupted just as it finished
        with self._starting:
            if self._closed:
                return b""
            process = self._process = self._process or _started()
        assert process.stdin and process.stdout
        with suppress(OSError):
            process.stdin.write(pickle.dumps(job))
            process.stdin.flush()
            if (line := process.stdout.readline()).endswith(b"\n"):
                return line
        self._discard()
        return b""

    def _interrupt(self) -> None:
        if process := self._process:
            process.kill()
            process.wait()

    def _discard(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:  # which closes its pipes and waits for it
                process.kill()

    def close(self) -> None:
        """End the process for good."""
        with self._starting:
            self._closed = True
        self._interrupt()
        with self._turn:
            self._discard()


def _started() -> subprocess.Popen[bytes]:
    """Out of the terminal's reach, so that Ctrl-C only comes to the server, which then ends it."""
    return subprocess.Popen(
        # `-P` keeps the user's folder out of the import path.
        [sys.executable, "-P", "-W", "ignore", "-m", "mechsolve.viewer.side_worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )
