// Asking the server.

import {language, words} from "./elements.js";

/** The reply to a question. A failure is a reply too, with an `error`. */
export async function ask(question, choices = {}, signal = null) {
  const body = JSON.stringify({language, ...choices});
  const headers = {"Content-Type": "application/json"};
  try {
    const response = await fetch(question, {method: "POST", headers, body, signal});
    return response.ok ? await response.json() : {error: response.statusText};
  } catch {
    return {error: words.gone, gone: true};
  }
}

/** Runs quick work one call at a time. Calls made meanwhile become a single one, afterwards. */
export function coalesced(work) {
  let running = false, wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    try {
      while (wanted) {
        wanted = false;
        await work();
      }
    } finally {
      running = false;
    }
  };
}

/** Runs slow work once the calls have paused. A new call aborts the signal of the one before. */
export function latest(work, pause) {
  let timer, controller;
  const cancel = () => {
    clearTimeout(timer);
    controller?.abort();
  };
  const start = (...given) => {
    cancel();
    controller = new AbortController();
    timer = setTimeout(work, pause, controller.signal, ...given);
  };
  return Object.assign(start, {cancel});
}
