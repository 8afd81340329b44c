"""What the server of `view` answers, what it refuses, and how it starts and ends."""

import json
import math
import os
import pickle
import signal
import subprocess
import sys
import threading
from http.client import HTTPConnection
from urllib.parse import urlsplit

import numpy as np
import pytest

from mechsolve.viewer import live_diagram, side_process, side_worker
from mechsolve.viewer.choices import Choices
from mechsolve.viewer.reading import SupersededError
from support.running import bundled, run, written

JSON = {"Content-Type": "application/json"}


def fetched(address, path, body=None, headers=JSON):
    connection = HTTPConnection(urlsplit(address).netloc)
    connection.request("GET" if body is None else "POST", path, body, headers)
    response = connection.getresponse()
    found = response.status, response.read()
    connection.close()
    return found


def asked(server, question, **choices):
    status, body = fetched(server.address, f"/{question}", json.dumps(choices))
    assert status == 200
    return json.loads(body)


def label(reply, text):
    return next(np.array(mark[1:3]) for mark in reply["marks"] if mark[0] == text)


def test_it_only_answers_its_own_page(serve):
    server = serve(bundled("micromoteur"))
    host, port = server.server_address
    assert host == "127.0.0.1"
    for path, body in (("/", None), ("/status", "{}")):
        for headers, status in [
            ({}, 200),
            ({"Host": f"localhost:{port}", "Origin": f"http://localhost:{port}"}, 200),
            ({"Host": f"elsewhere.invalid:{port}"}, 403),
            ({"Host": f"127.0.0.1:{port + 1}"}, 403),
            ({"Origin": "http://elsewhere.invalid"}, 403),
            ({"Origin": f"http://127.0.0.1:{port + 1}"}, 403),
            ({"Origin": "null"}, 403),
        ]:
            assert fetched(server.address, path, body, JSON | headers)[0] == status, headers
    assert fetched(server.address, "/status", "{}", {"Content-Type": "text/plain"})[0] == 415
    for body in ("", "[", '{"path": "x"}', '{"at": {"alpha": NaN}}'):
        assert fetched(server.address, "/pose", body)[0] == 400


def test_it_serves_no_other_file(serve):
    server = serve(bundled("micromoteur"))
    assert fetched(server.address, "/viewer.js")[0] == 200
    for path in ("/mechanism.yaml", str(server.file.path), "/../questions.py", "/viewer.html"):
        assert fetched(server.address, path)[0] == 404
        assert fetched(server.address, path, "{}")[0] == 404


def test_the_drawing_follows_the_slider_crank_law_between_the_poses_of_its_layout(serve):
    server = serve(bundled("micromoteur"))
    asked(server, "status")
    for crank, changes in ((10, {}), (14, {"L1": "14 mm"})):
        angles = [0.0, 1.234, math.pi]
        poses = [asked(server, "pose", at={"alpha": a}, changes=changes) for a in angles]
        first, between, last = (label(pose, "3") for pose in poses)
        x = [crank * math.cos(a) + math.sqrt(35**2 - (crank * math.sin(a)) ** 2) for a in angles]
        share = np.linalg.norm(between - first) / np.linalg.norm(last - first)
        assert share == pytest.approx((x[0] - x[1]) / (2 * crank), abs=2e-3)


@pytest.mark.parametrize("large", [False, True])
def test_a_dragged_parameter_keeps_the_layout_and_the_assembly_of_set(serve, monkeypatch, large):
    monkeypatch.setattr(live_diagram, "_LARGE", 0 if large else 1000)
    server = serve(bundled("micromoteur") | {"start": {"alpha": 0, "x": "30 mm"}})
    asked(server, "status")

    def piston(alpha, **changes):
        reply = asked(server, "pose", at={"alpha": alpha}, changes=changes, laid_for={})
        return label(reply, "3")[0]

    millimetre = (piston(0) - piston(math.pi)) / 20
    x = 10 * math.cos(1) + math.sqrt(38**2 - (10 * math.sin(1)) ** 2)
    assert (piston(1, L2="38 mm") - piston(0)) / millimetre == pytest.approx(x - 45, abs=0.05)
    # With a longer crank, `start` is nearer to the rod folded back: x = 32 - 35, and not 32 + 35.
    assert (piston(0, L1="32 mm") - piston(0)) / millimetre == pytest.approx(-48, abs=0.1)
    diagram = server.file.good.diagram(Choices())
    assert diagram.followed({"L2": "38 mm"}) and not diagram.followed({"L1": "32 mm"})


@pytest.mark.parametrize(("name", "change"), [("came", {"R": "3 cm"}), ("engrenage", {"Z1": "9"})])
def test_a_wheel_is_not_stretched_but_laid_out_again(serve, name, change):
    server = serve(bundled(name))
    asked(server, "status")
    assert asked(server, "pose", changes=change, laid_for={}, hurried=True)["unfit"]


def test_a_large_mechanism_is_drawn_before_its_strokes_are_searched_for(serve, monkeypatch):
    monkeypatch.setattr(live_diagram, "_LARGE", 0)
    server = serve(bundled("micromoteur") | {"inputs": ["x"], "start": {"x": "40 mm", "alpha": 1}})
    stamp = asked(server, "status")["stamp"]
    assert asked(server, "controls", hurried=True)["rough"]
    assert asked(server, "pose", hurried=True, at={"x": 0.026}, stamp=stamp)["frames"]
    assert asked(server, "pose", stamp="of an earlier save")["superseded"]
    # A save or a parameter that comes during the search ends it.
    reading, search = server.file.good, live_diagram.input_range
    with monkeypatch.context() as patch, pytest.raises(SupersededError):
        patch.setattr(
            live_diagram, "input_range", lambda *given: reading.give_up() or search(*given)
        )
        reading.diagram(Choices())
    (slider,) = asked(server, "controls")["inputs"]
    assert (slider["low"], slider["high"]) == (25, 45)


@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_a_mistake_shows_its_line_whatever_ends_the_lines(serve, end):
    server = serve("")
    text = end.join(["\ufeffsolids: 3", "points: {O: origin}", "joints: 3"])
    server.file.path.write_bytes(text.encode())
    found = [(each["place"], each["line"]) for each in asked(server, "status")["mistakes"]]
    assert found == [("mechanism.yaml:1", "solids: 3"), ("mechanism.yaml:3", "joints: 3")]


def test_a_pose_out_of_reach_and_a_size_that_does_not_assemble_are_told(serve):
    server = serve(bundled("quatre_barres"))
    asked(server, "status")
    name = asked(server, "controls")["parameters"][0]["name"]
    assert "assembl" in asked(server, "controls", changes={name: "9 m"})["error"]
    assert "no parameter `nothing`" in asked(server, "pose", changes={"nothing": "1"})["error"]
    written(server.file.path.parent, bundled("maxpid"))
    asked(server, "status")
    assert "out of reach" in asked(server, "pose", at={"gamma": 100.0})["error"]


def test_the_last_good_reading_outlives_a_mistake_and_a_missing_file(serve):
    server = serve("solids: [0, 1]\npoints: {O: origin, A: O + L*x1}\njoints: 3\n")
    path, status = server.file.path, asked(server, "status")
    assert (status["stamp"], status["mistakes"][0]["line"]) == (None, "joints: 3")
    joint = "[{type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta}]"
    path.write_text(path.read_text().replace("3", joint))
    good = asked(server, "status")
    assert good["stamp"] and not good["mistakes"]
    path.unlink()
    status = asked(server, "status", language="fr")
    assert status["stamp"] == good["stamp"]
    assert "fichier" in status["mistakes"][0]["cause"]
    # The file has no `parameters`: L has a slider all the same.
    controls = asked(server, "controls")
    assert [each["name"] for each in controls["parameters"]] == ["L"]
    assert "drawn with arbitrary values for L" in controls["notes"]
    moved = asked(server, "controls", changes={"L": "2 m"})
    assert not [note for note in moved["notes"] if "arbitrary" in note]


def test_endless_work_holds_up_neither_the_drawing_nor_the_next_question(serve, monkeypatch):
    monkeypatch.setattr(side_process, "_PATIENCE", 0.05)
    server, replies, started = serve(bundled("double_pendule")), [], threading.Event()
    start = side_process._started
    monkeypatch.setattr(side_process, "_started", lambda: (start(), started.set())[0])
    asked(server, "status")
    slow = threading.Thread(target=lambda: replies.append(asked(server, "release", text="1e7 s")))
    slow.start()
    started.wait()
    assert asked(server, "pose", at={"alpha": 1.0})["frames"]
    assert slow.is_alive()
    along = {"name": "alpha", "low": 0, "high": math.pi, "steps": 3}
    reply = asked(server, "curves", along=along, curves=["OA.y0", "nonsense"])
    slow.join()
    assert "interrupted" in replies[0]["error"]
    assert "nonsense" in reply["error"]
    (panel,) = reply["panels"]
    assert panel["symbol"] == "mm"
    assert panel["curves"][0][1] == pytest.approx([-400, 0, 400], abs=1e-9)


def test_a_release_takes_the_typed_rates_and_efforts(serve):
    wheel = {
        "solids": [0, 1],
        "points": {"O": "origin"},
        "joints": [{"type": "pivot", "solids": [0, 1], "at": "O", "axis": "z0", "angle": "theta"}],
        "masses": [{"solid": 1, "inertia": "2 kg.m^2"}],
    }
    wheel["joints"][0]["actuator"] = "C"
    server = serve(wheel)
    asked(server, "status")
    assert asked(server, "controls")["efforts"] == [["C", "C", "0"]]
    file = pickle.dumps((server.file.good.request.problem.file, None))
    typed = {"text": "1 s", "curves": ["theta_dot"], "rates": {"theta_dot": "3 rad/s"}}
    for efforts, speed in (({}, 3), ({"C": "4 N.m"}, 3 + 4 / 2)):
        choices = Choices(**typed, efforts=efforts, at={"theta_ddot": 9})
        (panel,) = side_worker._answer("release", file, choices)["panels"]
        assert panel["curves"][0][1][-1] == pytest.approx(speed)


def test_a_missing_file_and_a_port_in_use_are_refused(serve):
    assert run("view", "no_such_file", "--no-browser").code == 2
    port = serve(bundled("micromoteur")).server_address[1]
    outcome = run("view", "micromoteur", "--no-browser", "--port", port)
    assert (outcome.code, outcome.stdout) == (2, "")
    assert f"port {port} can't be used" in outcome.stderr


@pytest.mark.skipif(os.name == "nt", reason="Windows has no signal for one process")
def test_the_command_prints_its_address_takes_the_options_and_ends_on_ctrl_c(tmp_path):
    engine = bundled("micromoteur")
    engine["joints"][0]["actuator"] = "Cm"
    path = written(tmp_path, engine)
    before = path.read_bytes(), path.stat().st_mtime_ns
    options = ["--no-browser", "--lang", "fr", "--set", "L1=12mm", "--at", "alpha=30deg"]
    options += ["--effort", "Cm=-alpha_dot/2"]
    with subprocess.Popen(
        [sys.executable, "-m", "mechsolve", "view", str(path), *options],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
    ) as process:
        try:
            address = process.stdout.readline().strip()
            assert "Paramètres" in fetched(address, "/")[1].decode()
            fetched(address, "/status", "{}")
            controls = json.loads(fetched(address, "/controls", "{}")[1])
        finally:
            process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.communicate()[1]
    assert process.returncode == 0
    assert (controls["parameters"][0]["value"], controls["inputs"][0]["value"]) == (12, 30)
    assert controls["efforts"][0][2] == "-alpha_dot/2"
    assert (path.read_bytes(), path.stat().st_mtime_ns) == before
    assert list(tmp_path.iterdir()) == [path]
