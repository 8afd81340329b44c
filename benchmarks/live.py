"""The live page in a headless browser: from a save, and from a slider, to the drawing."""

import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from mechsolve.description.bundled import bundled_path
from timing import MECHSOLVE

NAMES = ("micromoteur", "quatre_barres", "maxpid", "jansen", "ericc3", "stewart")
RUNS = 5
# Resolves, in seconds of the system's clock, when the drawing next changes.
WATCH = """() => {
    window.drawn = new Promise(done => new MutationObserver(() => done(Date.now() / 1000))
        .observe(document.getElementById("pose"), {childList: true}));
}"""
NUDGE = """slider => {
    const start = Date.now() / 1000;
    slider.stepUp();
    slider.dispatchEvent(new Event("input"));
    return start;
}"""


def delay(page, act):
    """The shortest time from an act, which returns when it took place, to the next drawing."""
    times = []
    for _ in range(RUNS):
        page.evaluate(WATCH)
        start = act()
        times.append(page.evaluate("window.drawn") - start)
    return min(times)


def measured(page, path, name):
    text = bundled_path(name).read_text(encoding="utf-8")

    def save():
        draft = path.with_suffix(".tmp")
        draft.write_text(f"{text}\n# {time.time()}\n", encoding="utf-8")
        draft.replace(path)
        return time.time()

    def nudge(group):
        return lambda: page.locator(f"#{group} [type=range]").first.evaluate(NUDGE)

    page.evaluate(WATCH)
    save()
    page.evaluate("window.drawn")
    return [delay(page, act) for act in (save, nudge("inputs"), nudge("parameters"))]


def run():
    yield "\n| Mechanism | A save | An input's slider | A parameter's slider |\n|---|---|---|---|"
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = Path(shutil.copy(bundled_path(NAMES[0]), folder))
        command = [MECHSOLVE, "view", str(path), "--no-browser"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                browser = playwright.chromium.launch(
                    executable_path=shutil.which("chromium"), args=["--no-sandbox"]
                )
                page = browser.new_page()
                page.goto(server.stdout.readline())
                page.wait_for_selector("#pose path", state="attached")
                for name in NAMES:
                    times = " | ".join(
                        f"{1000 * each:.0f} ms" for each in measured(page, path, name)
                    )
                    yield f"| `{name}` | {times} |"
            finally:
                server.terminate()


if __name__ == "__main__":
    for line in run():
        print(line, flush=True)
