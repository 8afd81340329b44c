"""A server in this process, on a file of the test's own."""

import threading

import pytest

from mechsolve.problem.problem import Problem
from mechsolve.problem.request import Request
from mechsolve.viewer.followed_file import FollowedFile
from mechsolve.viewer.local_server import ViewServer
from support.running import written


@pytest.fixture
def serve(tmp_path):
    servers = []

    def start(mechanism):
        path = written(tmp_path, mechanism)
        server = ViewServer(FollowedFile(path, lambda: Request(Problem.read(path))))
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        servers.append(server)
        return server

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()
