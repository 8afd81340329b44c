// A row of typed values, such as the rates of the inputs. An empty field keeps the file's value.

import {byId, html} from "./elements.js";

export class Fields {
  fields = [];

  /** `changed` is called when the user leaves a field that was edited. */
  constructor(id, changed) {
    this.row = byId(id);
    this.row.addEventListener("change", changed);
  }

  /** Show these fields, with what was typed in those of the same names; or hide its heading. */
  list(given) {
    const typed = this.typed;
    this.fields = given.map(([name, label, usual]) => {
      const input = html("input", {
        id: `field-${name}`, placeholder: usual, autocapitalize: "off", spellcheck: false,
        size: Math.min(Math.max(usual.length, 8), 24), autocomplete: "off",
      });
      input.value = typed[name] ?? "";
      return {name, label, input};
    });
    const labels = this.fields.map(({label, input}) => html("label", {}, `${label} `, input));
    this.row.replaceChildren(...labels);
    this.row.parentElement.hidden = !given.length;
  }

  get filled() { return this.fields.filter(({input}) => input.value.trim()); }

  get typed() {
    return Object.fromEntries(this.filled.map(({name, input}) => [name, input.value.trim()]));
  }

  get readings() { return this.filled.map(({label, input}) => `${label} = ${input.value.trim()}`); }
}
