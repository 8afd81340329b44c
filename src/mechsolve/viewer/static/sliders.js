// A slider with its number, and the player that runs one.

import {html, measure, words} from "./elements.js";

const tidy = value => Number(value.toPrecision(12));

export class Slider {
  /** `moved` is called when the user changes it. */
  constructor(given, moved) {
    const id = `slider-${given.name}`;
    this.moved = moved;
    this.range = html("input", {id, type: "range"});
    this.number = html("input",
      {id: `${id}-number`, type: "number", step: "any", "aria-label": given.label});
    this.suffix = html("span");
    this.row = html("div", {class: "slider"},
      html("label", {for: id}, given.label), this.range, this.number, this.suffix);
    this.range.addEventListener("input", () => this.move(this.range.valueAsNumber));
    this.number.addEventListener("change", () => this.move(this.number.valueAsNumber));
    this.start = given.value;
    this.adopt(given);
    this.set(given.value);
  }

  /** Take other ends or another unit, and keep the value. */
  adopt({name, label, unit, symbol, factor, low, high, step}) {
    const scale = (this.factor ?? factor) / factor;
    Object.assign(this, {name, label, unit, symbol, factor, low, high, step});
    this.suffix.textContent = symbol;
    Object.assign(this.range, {min: low, max: high, step});
    this.start *= scale;
    if (this.value !== undefined) this.set(tidy(this.value * scale));
  }

  /** Go where an earlier slider of its name was, unless their starts differ or that is too far. */
  resume(old) {
    const [start, value] = [old.start, old.value].map(each => tidy(each * old.factor / this.factor));
    const isSame = Math.abs(start - this.start) < 1e-6 * this.step;
    if (isSame && this.low <= value && value <= this.high) this.set(value);
  }

  set(value) {
    this.value = value;
    this.range.value = value;
    this.range.setAttribute("aria-valuetext", measure(value, this.symbol));
    this.number.value = Number(value.toPrecision(7));
  }

  move(value) {
    this.set(Number.isFinite(value) ? value : this.value);
    this.moved(this);
  }

  /** Widen it to a value that was typed beyond its ends, and say whether that was needed. */
  stretch() {
    const [low, high] = [Math.min(this.low, this.value), Math.max(this.high, this.value)];
    if (high - low < this.high - this.low + this.step) return false;
    const step = this.step * 10 ** Math.max(Math.ceil(Math.log10((high - low) / this.step / 1500)), 0);
    const ends = {low: Math.floor(low / step) * step, high: Math.ceil(high / step) * step};
    this.adopt({...this, step: tidy(step), low: tidy(ends.low), high: tidy(ends.high)});
    return true;
  }

  get reading() { return `${this.label} = ${measure(this.value, this.symbol, 7)}`; }

  /** The values that it can take. */
  get places() {
    const count = Math.round((this.high - this.low) / this.step) + 1;
    const first = tidy(this.low / this.step);  // counted in steps, so that 0 is met exactly
    return Array.from({length: count}, (_, index) => tidy((first + index) * this.step));
  }

  get playing() { return this.button.textContent === words.pause; }

  set playing(on) { this.button.textContent = on ? words.pause : words.play; }

  /** Give it a button that plays it. */
  playedBy(toggle) {
    this.button = html("button", {id: `${this.range.id}-play`, type: "button"}, words.play);
    this.button.addEventListener("click", () => toggle(this));
    // Playing would overwrite what is being typed.
    this.number.addEventListener("focus", () => this.playing && toggle(this));
    this.row.append(this.button);
    return this;
  }
}

export class Player {
  slider = null;

  /** Run through the slider's range in `seconds`: "once", "round" and round, or "swing". */
  start(slider, seconds, manner, moved) {
    this.stop();
    this.slider = slider;
    slider.playing = true;
    let share = Math.max((slider.value - slider.low) / (slider.high - slider.low), 0) || 0;
    if (share >= 1) share = 0;
    let before = null;
    const tick = now => {
      share += (now - (before ?? now)) / 1000 / seconds;
      before = now;
      const at = {once: Math.min(share, 1), round: share % 1, swing: 1 - Math.abs(share % 2 - 1)};
      const places = slider.places, value = places[Math.round(at[manner] * (places.length - 1))];
      this.request = requestAnimationFrame(tick);
      if (value !== slider.value) {
        slider.set(value);
        moved();
      }
      if (manner === "once" && share >= 1) this.stop();
    };
    this.request = requestAnimationFrame(tick);
  }

  stop() {
    cancelAnimationFrame(this.request);
    if (this.slider) this.slider.playing = false;
    this.slider = null;
  }
}
