"""The live page in a headless browser: from a save, and from a slider, to the drawing."""

import shutil
import subprocess
import tempfile
import time
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from mechsolve.description.bundled import bundled_names, bundled_path
from timing import MECHSOLVE

NAMED = ("micromoteur", "maxpid", "jansen", "ericc3", "stewart")
RUNS = 3
# Resolves, in seconds of the system's clock, when the drawing next changes or says why it can't.
WATCH = """() => {
    window.drawn = new Promise(done => {
        const observer = new MutationObserver(() => done(Date.now() / 1000));
        for (const id of ["pose", "trouble"]) {
            observer.observe(document.getElementById(id), {childList: true});
        }
    });
}"""
AT_REST = "#drawing[data-final=true], .unassembled"
NUDGE = """slider => {
    const start = Date.now() / 1000;
    slider.stepUp();
    slider.dispatchEvent(new Event("input"));
    return start;
}"""


def delay(page, act):
    """The time from an act, which returns when it took place, to the next drawing."""
    page.evaluate(WATCH)
    start = act()
    drawn = page.evaluate("window.drawn")
    page.wait_for_selector(AT_REST, state="attached")
    page.wait_for_timeout(400)  # or the next act would be credited with a late drawing of this one
    return drawn - start


def measured(page, path, name):
    """The median delay of a save, of an input and of a parameter; None if it has no such slider."""
    text = bundled_path(name).read_text(encoding="utf-8")

    def save():
        draft = path.with_suffix(".tmp")
        draft.write_text(f"{text}\n# {time.time()}\n", encoding="utf-8")
        draft.replace(path)
        return time.time()

    times = [[delay(page, save) for _ in range(RUNS)]]
    for group in ("inputs", "parameters"):
        sliders = islice(cycle(page.locator(f"#{group} [type=range]").all()), RUNS)
        times.append([delay(page, partial(slider.evaluate, NUDGE)) for slider in sliders])
    return [median(each) if each else None for each in times]


def table(found):
    columns = [
        {name: times[k] for name, times in found.items() if times[k] is not None} for k in range(3)
    ]
    rows = {f"`{name}`": [f"{1000 * each[name]:.0f} ms" for each in columns] for name in NAMED}
    rows[f"Median of all {len(found)}"] = [
        f"{1000 * median(each.values()):.0f} ms" for each in columns
    ]
    rows["Worst"] = [
        f"{1000 * max(each.values()):.0f} ms, `{max(each, key=each.get)}`" for each in columns
    ]
    yield "\n| Mechanism | A save | An input's slider | A parameter's slider |\n|---|---|---|---|"
    yield from (f"| {head} | {' | '.join(cells)} |" for head, cells in rows.items())


def run():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        path = Path(shutil.copy(bundled_path(NAMED[0]), folder))
        command = [MECHSOLVE, "view", str(path), "--no-browser"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                browser = playwright.chromium.launch(
                    executable_path=shutil.which("chromium"), args=["--no-sandbox"]
                )
                page = browser.new_page()
                page.goto(server.stdout.readline())
                page.wait_for_selector("#pose path", state="attached")
                found = {name: measured(page, path, name) for name in bundled_names()}
            finally:
                server.terminate()
    yield from table(found)


if __name__ == "__main__":
    for line in run():
        print(line, flush=True)
