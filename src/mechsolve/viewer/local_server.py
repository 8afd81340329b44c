"""The HTTP server of the page. It only answers this machine's browser, and only its own page."""

from __future__ import annotations

import logging
import os
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socketserver import TCPServer
from typing import Any

from pydantic import ValidationError

from mechsolve.messages.catalogue import LANGUAGES, current_language
from mechsolve.viewer.choices import Choices
from mechsolve.viewer.followed_file import FollowedFile
from mechsolve.viewer.page_source import ASSETS, asset, page_html
from mechsolve.viewer.questions import Questions

_log = logging.getLogger(__name__)
_LOOPBACK = "127.0.0.1"
_LARGEST_BODY = 200_000
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; "
    "style-src 'self' 'unsafe-inline'; img-src data:; frame-ancestors 'none'; base-uri 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class ViewServer(ThreadingHTTPServer):
    """Listens on the loopback address. Port 0 is any that is free."""

    allow_reuse_address = os.name != "nt"  # on Windows it would share a port that is in use
    request_queue_size = 64

    def __init__(self, file: FollowedFile, port: int = 0) -> None:
        self.file, self.questions, self.language = file, Questions(file), current_language()
        super().__init__((_LOOPBACK, port), _PageHandler)
        port = self.server_address[1]
        self.address = f"http://{_LOOPBACK}:{port}/"
        suffixes = [f":{port}", *[""] * (port == 80)]
        self.hosts = {name + suffix for name in (_LOOPBACK, "localhost") for suffix in suffixes}

    def server_bind(self) -> None:
        TCPServer.server_bind(self)  # without the search for a host name, which is slow offline

    def server_close(self) -> None:
        self.questions.close()
        super().server_close()

    def handle_error(self, request: Any, client_address: Any) -> None:
        _log.debug("a connection failed", exc_info=True)  # a page closes them as it likes


class _PageHandler(BaseHTTPRequestHandler):
    """GET gives the page and its assets; POST takes `Choices` and answers a question."""

    server: ViewServer
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True  # or each small reply waits 40 ms for an acknowledgement

    def do_GET(self) -> None:
        path, _, query = self.path.partition("?")
        if not self._is_own():
            self.send_error(HTTPStatus.FORBIDDEN)
        elif path == "/":
            asked = query.removeprefix("lang=")
            language = asked if asked in LANGUAGES else self.server.language
            self._send("text/html", page_html(self.server.file.path.name, language).encode())
        elif path[1:] in ASSETS:
            self._send(ASSETS[path[1:]], asset(path[1:]).encode())
        else:
            self.send_error(HTTPStatus.NOT_FOUND)

    def do_POST(self) -> None:
        question, length = self.path[1:], self.headers.get("Content-Length", "")
        if not self._is_own():
            self.send_error(HTTPStatus.FORBIDDEN)
        elif question not in self.server.questions:
            self.send_error(HTTPStatus.NOT_FOUND)
        elif self.headers.get_content_type() != "application/json":
            self.send_error(HTTPStatus.UNSUPPORTED_MEDIA_TYPE)
        elif not length.isdecimal() or int(length) > _LARGEST_BODY:
            self.send_error(HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        else:
            try:
                choices = Choices.model_validate_json(self.rfile.read(int(length)))
            except ValidationError:
                self.send_error(HTTPStatus.BAD_REQUEST)
            else:
                self._send("application/json", self.server.questions.answer(question, choices))

    def _is_own(self) -> bool:
        """Another site can reach this port through the browser, but not under its own name."""
        hosts = [host.lower() for host in self.headers.get_all("Host", [])]
        if len(hosts) != 1 or hosts[0] not in self.server.hosts:
            return False
        return all(each == f"http://{hosts[0]}" for each in self.headers.get_all("Origin", []))

    def _send(self, kind: str, body: bytes) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Content-Length", str(len(body)))
        for name, value in _HEADERS.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """The page asks ten times a second: a log would drown the solver's."""
