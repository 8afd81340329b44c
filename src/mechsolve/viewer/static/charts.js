// The curves, one chart a unit, with a cursor that follows a slider and can drag it.

import {byId, html, measure, remarks, svg} from "./elements.js";

const INKS = ["#1f6fc4", "#d62728", "#1a7f37", "#b35c00", "#8e44ad", "#007c83", "#c2278a", "#8c564b"];
const WIDTH = 640, HEIGHT = 180, LEFT = 70, RIGHT = 620, TOP = 10, BOTTOM = 152;
const NOISE = 1e-11;  // relative to a curve's size, what is only rounding
let cursors = [];

function ticks(low, high, most, symbol) {
  const rough = (high - low) / most, decade = 10 ** Math.floor(Math.log10(rough));
  const angles = symbol === "°" && rough > 10 ? [15, 30, 45, 90, 180, 360] : [];
  const step = [...angles, ...[1, 2, 5, 10].map(k => k * decade)].find(each => each >= rough);
  const first = Math.ceil(low / step - NOISE);
  const count = Math.floor(high / step + NOISE) - first + 1;
  return Array.from({length: count}, (_, index) => (first + index) * step);
}

/** The range of the axis. A few values that run away, as at a singular pose, do not set it. */
function extent(curves) {
  const ends = curves.flatMap(([, values]) => {
    const sorted = values.filter(value => value !== null).sort((a, b) => a - b);
    const cut = Math.floor(sorted.length / 50);
    const [least, low, high, most] = [0, cut, -1 - cut, -1].map(index => sorted.at(index));
    const far = 10 * (high - low) || Infinity;
    return sorted.length ? [Math.max(least, low - far), Math.min(most, high + far)] : [];
  });
  const [low, high] = ends.length ? [Math.min(...ends), Math.max(...ends)] : [0, 0];
  const size = Math.max(-low, high);
  const margin = high - low > 1e3 * NOISE * size ? (high - low) / 20 : size / 10 || 1;
  return [low - margin, high + margin];
}

function chart({symbol, curves}, slider) {
  const places = slider.places, [low, high] = extent(curves);
  const [first, last] = [places[0], places.at(-1)];
  const x = value => LEFT + (RIGHT - LEFT) * (value - first) / (last - first);
  const y = value => BOTTOM - (BOTTOM - TOP) * (value - low) / (high - low);
  const label = curves.map(([name]) => name).join(", ");
  const plot = svg("svg", {viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label});
  for (const at of ticks(first, last, 8, slider.symbol)) {
    plot.append(svg("path", {class: "grid", d: `M${x(at)},${TOP}V${BOTTOM}`}),
      svg("text", {x: x(at), y: HEIGHT - 7, "text-anchor": "middle"}, measure(at)));
  }
  for (const at of ticks(low, high, 5, symbol)) {
    plot.append(svg("path", {class: "grid", d: `M${LEFT},${y(at)}H${RIGHT}`}),
      svg("text", {x: LEFT - 6, y: y(at) + 4, "text-anchor": "end"}, measure(at, "", 9)));
  }
  const inks = curves.map((_, rank) => INKS[rank % INKS.length]);
  curves.forEach(([, values], rank) => {
    const d = values.map((value, i) => {
      const height = Math.min(Math.max(y(value), -HEIGHT), 2 * HEIGHT);  // beyond the edge will do
      const joined = i > 0 && values[i - 1] !== null;
      return value === null ? "" : `${joined ? "L" : "M"}${x(places[i])},${height}`;
    });
    plot.append(svg("path", {class: "curve", stroke: inks[rank], d: d.join("")}));
  });
  const cursor = svg("path", {class: "cursor"}), caption = html("figcaption");
  plot.append(cursor);

  const nearest = share =>
    Math.min(Math.max(Math.round(share * (places.length - 1)), 0), places.length - 1);
  for (const kind of ["pointerdown", "pointermove"]) {
    plot.addEventListener(kind, event => {
      const at = event.clientX - plot.getBoundingClientRect().left;
      const share = (at * WIDTH / plot.clientWidth - LEFT) / (RIGHT - LEFT);
      if (event.buttons === 1) slider.move(places[nearest(share)]);
    });
  }
  // The values are those of the nearest computed row, whose abscissa is written with them.
  const abscissa = [slider.label, slider.symbol], factor = slider.factor;
  cursors.push(() => {
    const row = nearest((slider.value * slider.factor / factor - first) / (last - first));
    const clean = value => (value && Math.abs(value) < NOISE * (high - low) ? 0 : value);
    cursor.setAttribute("d", `M${x(places[row])},${TOP}V${BOTTOM}`);
    caption.replaceChildren(
      html("span", {}, `${abscissa[0]} = ${measure(places[row], abscissa[1])}`),
      ...curves.map(([name, values], rank) =>
        html("span", {style: `color: ${inks[rank]}`}, `${name} = ${measure(clean(values[row]), symbol)}`)));
  });
  return html("figure", {class: "chart"}, caption, plot);
}

export function moveCursors() {
  for (const move of cursors) move();
}

/** Show the `panels` of a reply, whose rows are at the places of this slider. */
export function showCharts(reply, slider) {
  cursors = [];
  const charts = (reply.panels ?? []).map(panel => chart(panel, slider));
  byId("charts").replaceChildren(...remarks(reply), ...charts);
  byId("charts").ariaBusy = false;
  moveCursors();
}
