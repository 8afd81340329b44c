// The drawing: the marks that the server sends, as SVG.

import {byId, svg} from "./elements.js";

let box = null;

/** Frame this box from the next drawing on: left, top, right, bottom. */
export function frame(wanted) {
  box = wanted;
}

function drawn(mark, pens) {
  if (mark.length === 2) {
    const [stroke, width, fill, dashes] = pens[mark[0]];
    const dashed = dashes.join(" ") || "none";
    return svg("path", {d: mark[1], stroke, fill, "stroke-width": width, "stroke-dasharray": dashed});
  }
  const [text, x, y, fill, size] = mark;
  return svg("text", {x, y, fill, "font-size": size}, text);
}

/** Put one frame of a reply in a layer. The view only grows, so that it does not shake. */
export function draw(layer, reply, row = 0) {
  const marks = reply.frames?.[row] ?? [];
  byId(layer).replaceChildren(...marks.map(index => drawn(reply.marks[index], reply.pens)));
  if (!reply.box) return;
  box = box.map((side, i) => (i < 2 ? Math.min : Math.max)(side, reply.box[i]));
  const [left, top, right, bottom] = box;
  byId("drawing").setAttribute("viewBox", `${left} ${top} ${right - left} ${bottom - top}`);
}
