// The bar that shows a replay's position, with its play, step and speed controls.

import { post } from "./api.js";
import { el, setText } from "./dom.js";
import { toast } from "./notices.js";

const SPEEDS = ["0.1", "0.25", "0.5", "1", "2", "5", "10", "100", "max"];

/** @param {number} ms */
function clock(ms) {
  const seconds = ((ms % 60000) / 1000).toFixed(3).padStart(6, "0");
  return `${Math.floor(ms / 60000)}:${seconds}`;
}

/** @param {string} speed */
function option(speed) {
  return el("option", { value: speed }, speed === "max" ? speed : `${speed}×`);
}

export class PlaybackControls {
  #file = el("span", "file");
  #time = el("code", "time");
  #bar = el("progress", { "aria-label": "Position" });
  #speed = el("select", { class: "button", "aria-label": "Speed" }, ...SPEEDS.map(option));
  #shownSpeed = "";
  #play;
  #step;
  #controls;

  /** @param {string} path the panel's API path */
  constructor(path) {
    const ask = (/** @type {object} */ body) => post(`${path}/replay`, body).catch(toast);
    const button = (/** @type {string} */ action, /** @type {string} */ text) => {
      const node = el("button", { type: "button", class: "button", "data-action": action }, text);
      node.addEventListener("click", () => ask({ action: node.dataset.action }));
      return node;
    };
    this.#play = button("play", "Play");
    this.#play.classList.add("primary");
    this.#step = button("step", "Step");
    this.#speed.addEventListener("change", () => ask({ speed: this.#speed.value }));
    this.#controls = el("fieldset", {}, this.#play, this.#step, button("restart", "Start again"), this.#speed);
    this.element = el(
      "section",
      { class: "playback sheet", "aria-label": "Recording", hidden: "" },
      el("p", {}, el("strong", {}, "Recording, not live"), this.#file, this.#time),
      this.#bar,
      this.#controls,
    );
  }

  /**
   * @param {import("./types.js").Position | undefined} position none unless a recording is playing
   * @param {boolean} mayControl
   */
  show(position, mayControl) {
    this.element.hidden = !position;
    if (!position) return;
    const { file, state, speed, ms, length_ms: length } = position;
    const playing = state === "playing";
    setText(this.#file, file);
    setText(this.#time, `${state} ${clock(ms)}${length ? ` / ${clock(length)}` : ""}`);
    this.#bar.value = length ? ms / length : 0;
    this.#play.dataset.action = playing ? "pause" : "play";
    setText(this.#play, playing ? "Pause" : "Play");
    this.#step.disabled = state === "ended";
    this.#controls.disabled = !mayControl;
    // Set the speed only when it changes, or each state would undo a choice in the open list.
    if (speed === this.#shownSpeed) return;
    if (![...this.#speed.options].some(({ value }) => value === speed)) this.#speed.append(option(speed));
    this.#speed.value = this.#shownSpeed = speed;
  }
}
