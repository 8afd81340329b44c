"""Imported robots against Pinocchio, on every URDF file of `example-robot-data`.

Each robot runs in its own process, under a time limit. `ROBOTS` names a folder to take the files
from, in place of the package's. What becomes of each robot goes to stderr.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
import xml.etree.ElementTree as ET
from importlib.metadata import distribution
from pathlib import Path

import numpy as np
import pinocchio

import mechsolve
from mechsolve.importing.link_inertia import possible_inertia
from mechsolve.importing.urdf_import import import_urdf
from timing import Line

SECONDS = 600
STATES = 3
TOLERANCE = 1e-8
RATES = ("", "_dot", "_ddot")


def files():
    if folder := os.environ.get("ROBOTS"):
        return sorted(Path(folder).rglob("*.urdf"))
    listed = distribution("example-robot-data").files
    return sorted(Path(each.locate()) for each in listed if each.suffix == ".urdf")


def mend_inertias(root):
    """Give Pinocchio the inertias that the import says it puts in place of impossible ones."""
    keys = ("ixx", "iyy", "izz", "iyz", "ixz", "ixy")
    for inertia in root.findall("link/inertial/inertia"):
        terms = possible_inertia(tuple(float(inertia.get(key, 0)) for key in keys))
        inertia.attrib = dict(zip(keys, map(repr, terms), strict=True))


def affine_motion(root, model, driven):
    """G and c such that Pinocchio's positions are G·q + c, for the driven joints' positions q."""
    mimics = {joint.get("name"): joint.find("mimic") for joint in root.findall("joint")}

    def row(name):
        if name in driven or not model.existJointName(name):
            return np.array([float(name == each) for each in driven]), 0.0
        gains, offset = row(mimics[name].get("joint"))
        factor = float(mimics[name].get("multiplier", 1))
        return factor * gains, factor * offset + float(mimics[name].get("offset", 0))

    gains, offsets = zip(*map(row, model.names[1:]), strict=True)
    return np.array(gains), np.array(offsets)


def with_pinocchio(root, driven, links, states):
    """For each state, the driven joints' efforts and the velocities of the links' origins."""
    model = pinocchio.buildModelFromXML(ET.tostring(root, encoding="unicode"))
    data, (gains, offsets) = model.createData(), affine_motion(root, model, driven)
    frames = [model.getFrameId(link, pinocchio.BODY) for link in links]
    efforts, velocities = [], []
    for q, rates, accelerations in states:
        pose = pinocchio.integrate(model, pinocchio.neutral(model), gains @ q + offsets)
        efforts.append(
            gains.T @ pinocchio.rnea(model, data, pose, gains @ rates, gains @ accelerations)
        )
        pinocchio.forwardKinematics(model, data, pose, gains @ rates)
        aligned = pinocchio.LOCAL_WORLD_ALIGNED
        velocities.append(
            [pinocchio.getFrameVelocity(model, data, each, aligned).linear for each in frames]
        )
    return np.array(efforts), np.array(velocities)


def gap(ours, theirs):
    return float(np.abs(ours - theirs).max() / (np.abs(theirs).max() or 1))


def compare(path):
    """Import a robot with `--exact`, and measure its gaps at a few random states."""
    start = time.process_time()
    try:
        text, names = import_urdf(path, exact=True)
    except mechsolve.InputError as error:
        return {"skipped": str(error)}
    if not names["actuators"]:
        return {"skipped": "it imports, but no joint moves"}
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "robot.yaml")).write_text(text, encoding="utf-8")
        robot = mechsolve.load(file)
    root, driven = ET.parse(path).getroot(), list(names["actuators"])
    parents = {each.get("link") for each in root.findall("joint/parent")}
    tips = [link for link in names["points"] if link not in parents]
    states = np.random.default_rng(0).uniform(-1, 1, (STATES, 3, len(driven)))
    at = {
        names["variables"][joint] + rate: states[:, order, index]
        for index, joint in enumerate(driven)
        for order, rate in enumerate(RATES)
    }
    efforts = np.transpose([robot.value(names["actuators"][joint], at) for joint in driven])
    asked = [f"V({names['points'][tip]},{names['solids'][tip]}/0)" for tip in tips]
    velocities = np.stack([robot.value(each, at) for each in asked], axis=1)
    middle = time.process_time()
    as_written, expected = with_pinocchio(root, driven, tips, states)
    end = time.process_time()
    mend_inertias(root)
    return {
        "velocities": gap(velocities, expected),
        "efforts": gap(efforts, with_pinocchio(root, driven, tips, states)[0]),
        "efforts as written": gap(efforts, as_written),
        "joints": len(driven),
        "ours": middle - start,
        "theirs": end - middle,
    }


def outcome(path):
    try:
        done = subprocess.run(
            [sys.executable, __file__, path], capture_output=True, text=True, timeout=SECONDS
        )
    except subprocess.TimeoutExpired:
        return {"failure": f"more than {SECONDS} s"}
    if done.returncode:
        return {"failure": done.stderr.strip().rpartition("\n")[2]}
    return json.loads(done.stdout)


def run():
    outcomes = []
    for path in files():
        outcomes.append(outcome(path))
        print(path.name, outcomes[-1], file=sys.stderr, flush=True)
    compared = [each for each in outcomes if "efforts" in each]
    gaps = [np.max([each["velocities"], each["efforts"]]) for each in compared]
    agreeing = sum(each <= TOLERANCE for each in gaps)
    yield Line(
        f"Import {len(compared)} of {len(outcomes)} URDF robots, with efforts and velocities",
        "Pinocchio from Python",
        sum(each["ours"] for each in compared),
        sum(each["theirs"] for each in compared),
        slower=True,
        note=f"; {agreeing} agree, and the worst gap is {np.max(gaps):.1e}",
    )
    if agreeing < sum("skipped" not in each for each in outcomes):
        raise SystemExit("some robots failed, or the two sides disagree on them")


if __name__ == "__main__":
    warnings.simplefilter("ignore", mechsolve.MechsolveWarning)
    print(json.dumps(compare(Path(sys.argv[1]))))
