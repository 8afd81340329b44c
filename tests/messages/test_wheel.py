"""The catalogue travels with the package."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[2]


def test_a_built_wheel_speaks_french(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site"
    with zipfile.ZipFile(wheel) as archive:
        assert "mechsolve/messages/locale/fr/LC_MESSAGES/mechsolve.mo" in archive.namelist()
        archive.extractall(site)
    script = "import mechsolve.cli.main as cli; print(cli.__file__); cli.main()"
    done = subprocess.run(
        [sys.executable, "-c", script, "examples", "eric3"],
        env=os.environ | {"PYTHONPATH": str(site), "LANGUAGE": "fr", "PYTHONUTF8": "1"},
        cwd=tmp_path,
        capture_output=True,
        encoding="utf-8",
    )
    assert Path(done.stdout.strip()).is_relative_to(site)
    assert done.stderr.startswith("erreur : ") and "vouliez-vous dire `ericc3` ?" in done.stderr
