// The typeset parts: the study, and the answer to the box.

import {byId, html, remarks, words} from "./elements.js";
import {ask, latest} from "./server.js";

const PAUSE = 300;  // ms without a move, before the work starts
const parts = [...document.querySelectorAll(".part")];

/** `html` is the only markup that the server sends, and it has escaped the users' text in it. */
function typeset(holder, reply, pose) {
  holder.innerHTML = reply.html ?? "";
  if (reply.remark) holder.append(html("p", {class: "remark"}, reply.remark));
  if (reply.html && pose) holder.append(html("p", {class: "remark"}, `${words.values} – ${pose}`));
  holder.append(...remarks(reply));
  holder.ariaBusy = false;
}

const fillStudy = latest(async (signal, choices, pose) => {
  for (const part of parts) {
    const reply = await ask("study", {...choices, text: part.id}, signal);
    if (signal.aborted) return;
    part.hidden = !(reply.html || reply.remark || reply.error);
    typeset(part.lastElementChild, reply, reply.numeric && pose);
  }
}, PAUSE);

const fillAnswer = latest(async (signal, choices, pose) => {
  const reply = choices.text ? await ask("box", choices, signal) : {};
  if (signal.aborted) return;
  byId("answer").dataset.holds = reply.holds;
  typeset(byId("answer"), reply, reply.numeric && pose);
}, PAUSE / 2);

/** `pose` says in words where the numbers are taken. */
export function showStudy(choices, pose) {
  for (const part of parts) part.lastElementChild.ariaBusy = true;
  fillStudy(choices, pose);
}

export function showAnswer(text, choices, pose) {
  byId("answer").ariaBusy = Boolean(text);
  fillAnswer({...choices, text}, pose);
}
