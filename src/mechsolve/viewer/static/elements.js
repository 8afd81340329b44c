// Making elements and writing numbers. Strings only ever become text nodes.

export const byId = id => document.getElementById(id);
export const language = document.documentElement.lang;
export const words = JSON.parse(byId("words").textContent);

function filled(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export const html = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** A number with the language's decimal mark, and its unit. */
export function measure(value, symbol = "", digits = 5) {
  if (value === null) return "–";
  let text = String(Number(value.toPrecision(digits))).replaceAll("-", "−");
  if (language === "fr") text = text.replace(".", ",");
  return ["", "°"].includes(symbol) ? text + symbol : `${text} ${symbol}`;
}

export const listed = notes => notes.map(note => html("li", {}, note));

/** The error and the notes of a reply. */
export function remarks(reply) {
  const notes = html("ul", {class: "notes"}, ...listed(reply.notes ?? []));
  return reply.error ? [html("p", {class: "error"}, reply.error), notes] : [notes];
}
