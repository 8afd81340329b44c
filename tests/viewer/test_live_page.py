"""The live page in a real browser, while its file is edited."""

import math
import shutil

import pytest

browsers = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="no browser: chromium is not installed")
expect = browsers.expect

MARKUP = '</script><img src=x onerror="window.ran=1"> {{ 7*7 }}'
PENDULUM = f"""name: '{MARKUP}'
parameters: {{L: 200 mm, m: 1 kg, g: 9.81 m/s^2}}
solids: {{0: '<img src=x>', 1: bar}}
points: {{O: origin, A: O - L*y1}}
joints:
  - {{type: pivot, solids: [0, 1], at: O, axis: z0, angle: theta}}
gravity: -g*y0
masses: [{{solid: 1, mass: m, at: A}}]
start: {{theta: 2 deg}}
"""


@pytest.fixture
def page():
    expect.set_options(timeout=90_000)
    with browsers.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--no-sandbox"])
        opened, errors = browser.new_page(), []
        opened.set_default_timeout(90_000)
        opened.on("console", lambda line: line.type == "error" and errors.append(line.text))
        opened.on("pageerror", errors.append)
        yield opened
        browser.close()
    assert errors == []


def enter(page, field, text):
    page.fill(field, text)
    page.press(field, "Enter")


def test_a_session_with_the_keyboard_and_an_editor(serve, page):
    server, requests = serve(PENDULUM), []
    path, chart = server.file.path, page.locator("#charts figcaption").first
    page.on("request", lambda request: requests.append(request.url))
    page.goto(server.address)
    expect(page.locator("h1")).to_have_text(MARKUP)
    bob = page.locator("#pose").get_by_text("A", exact=True)
    low = bob.get_attribute("y")

    # The input's slider moves the drawing and the cursor; a parameter's changes the curves.
    page.focus("#slider-theta")
    page.keyboard.press("ArrowRight")
    expect(chart).to_contain_text("θ = 3°")
    enter(page, "#inputs [type=number]", "90")
    expect(bob).not_to_have_attribute("y", low)
    enter(page, "#curve", "OA.x0")
    expect(chart).to_have_text("θ = 90°OA · x₀ = 200 mm")
    page.press("#slider-L", "End")
    expect(chart).to_contain_text("= 400 mm")
    assert page.locator("#paths path").count() == 1

    # The box works with the sliders' values, and the study is typeset.
    enter(page, "#question", "OA.x0")
    expect(page.locator("#answer math").last).to_contain_text("0.4")
    enter(page, "#field-theta_dot", "3 rad/s")
    enter(page, "#question", "norm(V(A,1/0))")
    expect(page.locator("#answer math").last).to_contain_text("1.2")
    enter(page, "#field-theta_dot", "")
    for claim, holds in (("OA.x0 = L*sin(theta)", "true"), ("OA.x0 = L*cos(theta)", "false")):
        enter(page, "#question", claim)
        expect(page.locator("#answer")).to_have_attribute("data-holds", holds)
    enter(page, "#question", "<img src=x>")
    expect(page.locator("#answer .error")).to_contain_text("<img src=x>")
    expect(page.locator("#motion .equation")).to_have_count(1)
    page.check("#explain")
    expect(page.locator("#motion .equation")).not_to_have_count(1)

    # A mistake, saved in place, leaves the drawing; a correction, saved by replacing, is drawn.
    path.write_text(PENDULUM.replace("pivot", "<img src=x>"), encoding="utf-8")
    expect(page.locator("#mistakes li")).to_contain_text("mechanism.yaml:6")
    expect(page.locator("#mistakes pre")).to_contain_text("{type: <img src=x>, solids")
    expect(bob).to_be_visible()
    assert page.locator("img").count() == 0
    page.focus("#slider-L-number")
    draft = path.with_suffix(".tmp")
    draft.write_text(PENDULUM.replace("200 mm", "994 mm").replace("A:", "B: O - L*y1/2, A:"))
    draft.replace(path)
    expect(page.locator("#pose").get_by_text("B", exact=True)).to_be_visible()
    expect(page.locator("#mistakes")).to_be_hidden()
    expect(chart).to_have_text("θ = 90°OA · x₀ = 994 mm")
    expect(page.locator("#slider-L-number")).to_be_focused()

    height = page.locator("#drawing").bounding_box()["height"]
    page.click("#projector")
    assert page.locator("#drawing").bounding_box()["height"] > height

    page.press("#slider-theta", "Space")
    expect(page.locator("#inputs [type=number]")).not_to_have_value("90")

    # Released at 2°, a pendulum of 994 mm is on the other side after a second.
    enter(page, "#inputs [type=number]", "2")
    enter(page, "#duration", "1 s")
    expect(chart).to_contain_text("t = 1 s")
    swing = float(chart.inner_text().rpartition("=")[2].replace("−", "-").removesuffix("mm"))
    assert swing == pytest.approx(-994 * math.sin(math.radians(2)), rel=1e-4)

    assert not page.evaluate("window.ran")
    assert all(each.startswith(server.address) for each in requests)
