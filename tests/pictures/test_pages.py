"""The animated page and the report, in a real browser."""

import shutil

import pytest
from click.testing import CliRunner

from mechsolve.cli.main import commands

browsers = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="no browser: chromium is not installed")

MARKUP = '</script><img src=x onerror="window.ran=1"> $a$ {{ 7*7 }}'
PENDULUM = f"""
name: '{MARKUP}'
solids: {{0: '<b>ground</b>', 1: '</script><i>&amp;'}}
points: {{O: origin, A: O + 0.2*x1}}
joints:
  - {{type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta}}
"""


@pytest.fixture(scope="module")
def browser():
    with browsers.sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=CHROMIUM, args=["--no-sandbox"])
        yield launched
        launched.close()


@pytest.fixture
def opened(browser, tmp_path):
    """Opens what a command writes. It has to ask for nothing but itself, and to report no error."""
    page, path = browser.new_page(), tmp_path / "page.html"
    errors, requests = [], []
    page.on("console", lambda line: errors.append(line.text) if line.type == "error" else None)
    page.on("pageerror", errors.append)
    page.on("request", lambda request: requests.append(request.url))

    def write(*arguments, command="animate"):
        result = CliRunner().invoke(commands, [command, *arguments, "-o", str(path)])
        assert result.exit_code == 0, result.output
        page.goto(path.as_uri())
        return page

    yield write
    page.close()
    assert errors == []
    assert requests == [path.as_uri()]


def label_place(page, text):
    label = page.locator("#drawing").get_by_text(text, exact=True)
    return float(label.get_attribute("x")), float(label.get_attribute("y"))


def test_the_slider_moves_the_drawing_and_the_cursor(opened):
    page = opened("micromoteur", "--steps", "37", "--column", "x")
    origin, crank, piston = (label_place(page, name) for name in "OAB")
    cursor = page.locator("#cursor").bounding_box()["x"]
    page.locator("#slider").fill("18")
    assert page.inner_text("#reading") == "α = 180°"
    assert label_place(page, "O") == origin
    assert label_place(page, "B")[0] < piston[0] - 50
    assert label_place(page, "A") == pytest.approx(
        (-crank[0], -crank[1]), abs=0.3
    )  # O is at (0, 0)
    panel = page.locator("#curves [clip-path] path").bounding_box()
    assert cursor == pytest.approx(panel["x"], abs=2)
    middle = panel["x"] + panel["width"] / 2
    assert page.locator("#cursor").bounding_box()["x"] == pytest.approx(middle, abs=2)


def test_play_runs_until_it_is_paused(opened):
    page = opened("sinusmatic", "--steps", "25", "--lang", "fr")
    assert page.inner_text("#play") == "Lecture"
    page.click("#play")
    page.wait_for_function("document.getElementById('slider').value > 1")
    assert page.inner_text("#play") == "Pause"
    page.click("#play")
    assert page.inner_text("#play") == "Lecture"


def test_names_stay_text(opened, tmp_path):
    (file := tmp_path / "pendulum.yaml").write_text(PENDULUM)
    page = opened(str(file), "--steps", "5")
    assert page.title() == page.inner_text("h1") == MARKUP
    assert "</script><i>&amp;" in page.locator("#drawing text").all_text_contents()
    assert page.locator("img, b, i").count() == 0


def test_a_report_is_typeset_within_its_margins(opened):
    page = opened("bras_2r", command="report")
    page.emulate_media(media="print")
    edge = page.evaluate("document.body.getBoundingClientRect().right")
    boxes = page.eval_on_selector_all(
        "math, table, img", "all => all.map(each => each.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) > 100
    assert [box for box in boxes if box["right"] > edge + 1 or not box["width"]] == []
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
    assert "\\" not in page.inner_text("body")


def test_names_stay_text_in_a_report(opened, tmp_path):
    (file := tmp_path / "pendulum.yaml").write_text(PENDULUM)
    page = opened(str(file), command="report")
    assert page.title() == page.inner_text("h1") == MARKUP
    assert "</script><i>&amp;" in page.locator("td").all_text_contents()
    assert page.locator("img[onerror], b, i").count() == 0
