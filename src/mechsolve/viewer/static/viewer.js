// The page: what the user has chosen, and what has to be asked again when it changes.

import {moveCursors, showCharts} from "./charts.js";
import {byId, html, listed, measure, words} from "./elements.js";
import {Fields} from "./fields.js";
import {ask, coalesced, latest} from "./server.js";
import {Player, Slider} from "./sliders.js";
import {draw, frame} from "./stage.js";
import {showAnswer, showStudy} from "./study.js";

const POLL = 100, POLL_GONE = 1000;  // ms between two looks at the file
const CYCLE = 6;  // seconds that play takes to run through a slider
const REST = 250;  // ms that a parameter stays still before the diagram is laid out for it
const player = new Player();
const rates = new Fields("rates", fieldChanged), efforts = new Fields("actuators", fieldChanged);
let inputs = [], parameters = [];
let active = null;  // the input that the curves and the trajectories run along
let traced = [], tracedByChoice = false, curves = [], question = "";
let film = null, releasing = false;  // the free motion while it is shown; whether it is awaited
let stamp = null, mistakesShown = "";
let layout = null;  // what the diagram on show was laid out for, as the server is told
let shown = {}, refined = null;  // its controls; and a better layout, until it is taken
const stale = {file: false, layout: false, paths: false};

const changed = () => parameters.filter(each => each.value !== each.start);
const readings = sliders => sliders.map(each => each.reading);
const poseInWords = () => [...readings(inputs), ...rates.readings, ...readings(changed())].join(" ; ");

function choices() {
  const along = active && active.high > active.low ? {
    name: active.name, steps: active.places.length,
    low: active.low * active.factor, high: active.high * active.factor,
  } : null;
  return {
    changes: Object.fromEntries(changed().map(each => [each.name, `${each.value} ${each.unit}`])),
    at: Object.fromEntries(inputs.map(each => [each.name, each.value * each.factor])),
    view: byId("view").value, explain: byId("explain").checked,
    rates: rates.typed, efforts: efforts.typed, along, traced, curves,
  };
}

// The drawing

// It never waits for more than it has to. While a parameter moves, the server stretches the layout
// that is on show; a large mechanism is first laid out roughly. `refine` then asks for the real one.

const wantedLayout = hurried =>
  ({stamp, view: byId("view").value, laid_for: stale.file ? {} : choices().changes, hurried});

const isStretched = () => JSON.stringify(layout.laid_for) !== JSON.stringify(choices().changes);

const refine = latest(async signal => {
  const wanted = wantedLayout(false), controls = await ask("controls", wanted, signal);
  if (signal.aborted || stale.file) return;
  if (controls.superseded) return refine();
  refined = {wanted, controls};
  redraw();
}, REST);

/** Take a layout, and say whether there is one. */
function adopted({wanted, controls}, isNew = false) {
  if (controls.superseded || wanted.stamp !== stamp) return false;
  byId("side").classList.toggle("unassembled", Boolean(controls.error));
  if (controls.error) {
    byId("trouble").textContent = controls.error;
    return false;
  }
  [layout, shown] = [wanted, controls];
  if (isNew) setUp(controls);
  layOut(controls);
  if (controls.rough) refine();
  controls.rough || isStretched() ? markBusy() : refreshAll();
  return true;
}

async function relaid() {
  const isNew = stale.file, wanted = wantedLayout(true);
  stale.file = stale.layout = false;
  refine.cancel();
  if (adopted({wanted, controls: await ask("controls", wanted)}, isNew)) return true;
  stale.file ||= isNew;
  stale.layout = true;  // the next move tries again
  return false;
}

const redraw = coalesced(async () => {
  const better = refined;
  refined = null;
  if (film && !stale.file) return;
  if (stale.file || stale.layout ? !await relaid() : better && !adopted(better)) return;
  const asked = {...choices(), ...layout}, withPaths = stale.paths;
  stale.paths = false;
  const pose = await ask("pose", asked);
  if (pose.unfit) {
    stale.layout = true;
    redraw();
  }
  // The trajectories of a large mechanism take longer, so that they come after it.
  const paths = withPaths && !shown.large && !pose.unfit ? await ask("paths", asked) : {};
  if (film || pose.unfit || pose.superseded) return;
  byId("trouble").textContent = pose.error ?? "";
  if (!pose.error) draw("pose", pose);
  if (withPaths) draw("paths", paths);
  const isFinal = !shown.rough && !isStretched();
  byId("drawing").dataset.final = isFinal;
  if (withPaths && shown.large && isFinal) {
    const late = await ask("paths", asked);
    if (!film) draw("paths", late);
  }
});

/** Take a new version of the file. An input that was moved stays, unless the file has moved it. */
function setUp(controls) {
  const playing = player.slider?.name, focused = document.activeElement.id;
  player.stop();
  hold();
  stale.layout = false;  // this one is new
  document.title = byId("title").textContent = controls.title;
  byId("solids").replaceChildren(...controls.solids.filter(([id, text]) => text && text !== id)
    .map(([id, text, ink]) => html("li", {style: `color: ${ink}`}, html("b", {}, id), ` ${text}`)));
  inputs = controls.inputs.map(given => {
    const old = inputs.find(each => each.name === given.name);
    const slider = new Slider(given, inputMoved).playedBy(togglePlay);
    if (old && controls.rough) slider.adopt(old);  // until its stroke is known
    if (old) slider.resume(old);
    return slider;
  });
  parameters = controls.parameters.map(given => new Slider(given, parameterMoved));
  byId("inputs").replaceChildren(...inputs.map(each => each.row));
  byId("parameters").replaceChildren(...parameters.map(each => each.row));
  rates.list(controls.rates);
  efforts.list(controls.efforts);
  byId("sizes").hidden = !parameters.length;
  byId("curves").hidden = !inputs.length;
  byId("free").hidden = !controls.free;
  byId("refusal").textContent = "";
  byId("side").hidden = false;
  listPoints(controls);
  activate(inputs.find(each => each.name === active?.name) ?? inputs[0]);
  if (active && playing === active.name) togglePlay(active);
  byId(focused)?.focus();
}

function listPoints({points, traced: usual}) {
  traced = tracedByChoice ? traced.filter(name => points.some(([point]) => point === name)) : usual;
  byId("points").replaceChildren(html("span", {}, words.traced), ...points.map(([point, label]) => {
    const box = html("input", {id: `trace-${point}`, type: "checkbox"});
    box.checked = traced.includes(point);
    box.addEventListener("change", () => {
      traced = box.checked ? [...traced, point] : traced.filter(each => each !== point);
      tracedByChoice = stale.paths = true;
      film ? refreshCurves(true) : redraw();
    });
    return html("label", {}, box, ` ${label}`);
  }));
  byId("points").hidden = !points.length;
}

/** Take what changes with the parameters: the frame, and how far each input can go. */
function layOut(controls) {
  frame(controls.box);
  for (const given of controls.rough ? [] : controls.inputs) {
    inputs.find(each => each.name === given.name)?.adopt(given);
  }
  for (const each of [...inputs, ...parameters]) each.stretch();
  byId("derived").replaceChildren(...controls.derived.map(each =>
    html("span", {}, `${each.label} = ${measure(each.value, each.symbol)}`)));
  byId("notes").replaceChildren(...listed(controls.notes));
  stale.paths = true;
}

// The sliders

function activate(slider) {
  active = slider;
  for (const each of inputs) each.row.classList.toggle("marked", each === active);
  stale.paths = true;
  refreshCurves();
}

function inputMoved(slider) {
  player.stop();
  const wider = slider.stretch();
  if (hold() || wider || slider !== active) activate(slider);
  followInput();
  refreshStudy();
}

function followInput() {
  redraw();
  moveCursors();
}

function parameterMoved() {
  for (const each of parameters) each.row.classList.toggle("marked", each.value !== each.start);
  hold();
  refined = null;
  refine();
  markBusy();
  stale.paths = true;
  redraw();
}

function layOutAgain() {
  hold();
  stale.layout = true;
  redraw();
}

function fieldChanged() {
  refreshCurves(Boolean(film) || releasing);
  refreshStudy();
}

function togglePlay(slider) {
  if (slider.playing) {
    player.stop();
    refreshStudy();
  } else if (slider === film?.time) {
    const seconds = Math.min(Math.max(slider.high - slider.low, 2), 30);
    player.start(slider, seconds, "once", showFilm);
  } else {
    if (hold() || slider !== active) activate(slider);
    const turn = Math.abs((slider.high - slider.low) * slider.factor - 2 * Math.PI) < 0.02;
    player.start(slider, CYCLE, turn || slider.name === "t" ? "round" : "swing", followInput);
  }
}

// The curves and the free motion

const fillCurves = latest(async (signal, released) => {
  if (shown.rough && !released) return;  // the slider's ends are yet to come
  const text = byId("duration").value;
  const reply = await ask(released ? "release" : "curves", {...choices(), text}, signal);
  if (signal.aborted) return;
  releasing = false;
  byId("release").textContent = words.release;
  if (!released) return showCharts(reply, active);
  if (reply.times?.length > 1) return startFilm(reply);
  byId("refusal").textContent = reply.error ?? reply.notes.join("\n");
  hold() ? redraw() : refreshCurves();
}, 150);

function refreshCurves(released = false) {
  releasing = released;
  byId("charts").ariaBusy = true;
  byId("release").textContent = released ? words.working : words.release;
  fillCurves(released);
}

function startFilm(reply) {
  const [low, high] = [reply.times[0], reply.times.at(-1)];
  const step = (high - low) / (reply.times.length - 1);
  const given = {name: "time", label: "t", unit: "s", symbol: "s", factor: 1, value: low};
  const time = new Slider({...given, low, high, step}, () => { player.stop(); showFilm(); });
  film = {reply, time: time.playedBy(togglePlay)};
  byId("time").replaceChildren(time.row);
  showWhetherReleased();
  byId("trouble").textContent = "";
  frame(reply.box);
  draw("paths", {});
  showCharts(reply, time);
  showFilm();
  togglePlay(time);
}

function showFilm() {
  const {reply, time} = film;
  const row = Math.round((time.value - time.low) / time.step);
  draw("pose", reply, Math.min(Math.max(row, 0), reply.times.length - 1));
  moveCursors();
}

function showWhetherReleased() {
  byId("time").hidden = byId("hold").hidden = !film;
  byId("inputs").hidden = byId("solids").hidden = Boolean(film);
}

/** Leave the free motion, and say whether it was shown. */
function hold() {
  if (!film) return false;
  player.stop();
  film = null;
  showWhetherReleased();
  stale.layout = true;
  return true;
}

function setCurves(formulas) {
  curves = [...new Set(formulas)];
  byId("chosen").replaceChildren(...curves.map(text => {
    const button = html("button", {type: "button", "aria-label": `${words.remove} ${text}`}, `${text} ×`);
    button.addEventListener("click", () => {
      setCurves(curves.filter(each => each !== text));
      byId("curve").focus();
    });
    return button;
  }));
  refreshCurves(Boolean(film));
}

// The study

function refreshStudy() {
  showStudy(choices(), poseInWords());
  showAnswer(question, choices(), poseInWords());
}

function markBusy() {
  for (const each of document.querySelectorAll("[data-busy]:not(:empty)")) each.ariaBusy = true;
}

function refreshAll() {
  refreshCurves(releasing);
  refreshStudy();
}

// The file

function showMistakes(mistakes) {
  if (JSON.stringify(mistakes) === mistakesShown) return;
  mistakesShown = JSON.stringify(mistakes);
  byId("mistakes").hidden = !mistakes.length;
  byId("kept").hidden = !stamp;
  byId("mistakes").lastElementChild.replaceChildren(...mistakes.map(({place, cause, line}) =>
    html("li", {}, html("b", {}, place && `${place}: `), cause, line && html("pre", {}, line))));
}

async function follow() {
  const status = await ask("status");
  setTimeout(follow, status.gone ? POLL_GONE : POLL);
  byId("gone").hidden = !status.gone;
  if (status.error) return;
  if (status.stamp && status.stamp !== stamp) {
    stamp = status.stamp;
    stale.file = true;
    redraw();
  }
  showMistakes(status.mistakes);
}

// The controls

function onSubmit(id, act) {
  byId(id).addEventListener("submit", event => { event.preventDefault(); act(); });
}

function toggleProjector() {
  const on = document.documentElement.classList.toggle("projector");
  byId("projector").ariaPressed = on;
  // Larger controls would leave the drawing less room, so they go beside it.
  on ? byId("side").prepend(byId("drive")) : byId("stage").append(byId("drive"));
}

onSubmit("plot", () => { setCurves([...curves, byId("curve").value.trim()]); byId("curve").value = ""; });
onSubmit("box", () => {
  question = byId("question").value.trim();
  showAnswer(question, choices(), poseInWords());
});
onSubmit("free", () => { player.stop(); byId("refusal").textContent = ""; refreshCurves(true); });
byId("hold").addEventListener("click", () => { layOutAgain(); byId("release").focus(); });
byId("view").addEventListener("change", layOutAgain);
byId("explain").addEventListener("change", refreshStudy);
byId("projector").addEventListener("click", toggleProjector);
byId("reset").addEventListener("click", () => {
  for (const each of parameters) each.set(each.start);
  parameterMoved();
});
document.addEventListener("keydown", event => {
  const slider = film?.time ?? inputs.find(each => each.range === event.target) ?? active;
  if (event.key === " " && slider && event.target.matches("body, [type=range]")) {
    event.preventDefault();
    togglePlay(slider);
  }
});
follow();
