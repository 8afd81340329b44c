"""The `view` command."""

from __future__ import annotations

import signal
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from mechsolve.cli.console import write
from mechsolve.cli.options import on_mechanism
from mechsolve.cli.simulation_options import EFFORT
from mechsolve.cli.translation import WholeNumber, option
from mechsolve.messages.catalogue import Message
from mechsolve.messages.errors import InputError
from mechsolve.messages.notes import note
from mechsolve.messages.os_errors import os_reason
from mechsolve.questions.typed_options import Options, pairs

if TYPE_CHECKING:
    from mechsolve.problem.request import Request


@on_mechanism(
    Message("Open a live page, which follows the file as it is saved."),
    option(
        "--port",
        type=WholeNumber(0, 65535),
        default=0,
        metavar="N",
        help=Message("The port of the page; any free one unless given."),
    ),
    option("--no-browser", is_flag=True, help=Message("Only print the page's address.")),
    EFFORT,
)
def view(options: Options, port: int, no_browser: bool, efforts: Sequence[str]) -> None:
    import webbrowser

    from mechsolve.description.bundled import locate
    from mechsolve.viewer.fields import with_efforts
    from mechsolve.viewer.followed_file import FollowedFile
    from mechsolve.viewer.local_server import ViewServer

    if options.form != "text":
        raise InputError(Message("a live page has no other format"), "--format")
    applied = pairs(efforts, "--effort", "Cm=2 N.m")

    def read() -> Request:
        fresh = replace(options)  # a copy has read nothing yet
        fresh.unchecked = with_efforts(fresh.unchecked, applied)
        return fresh.request()

    file = FollowedFile(locate(options.file), read)
    try:
        server = ViewServer(file, port)
    except OSError as error:
        cause = Message("port {port} can't be used: {reason}", port=port, reason=os_reason(error))
        raise InputError(cause, "--port") from None
    with suppress(KeyboardInterrupt), server:
        for stop in (signal.SIGINT, signal.SIGTERM):
            signal.signal(stop, signal.default_int_handler)
        write(server.address, sys.stdout)
        note(Message("following {path}; Ctrl-C ends it", path=str(file.path)))
        if not no_browser:
            # In a thread, since a browser in the terminal only returns when it is closed.
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        server.serve_forever()


COMMANDS = [view]
