// Draws a panel's front from the model's description: name plate, display, lamps, buzzer and
// keypad.

import { Buzzer } from "./buzzer.js";
import { Display } from "./display.js";
import { el, setAttribute, setText } from "./dom.js";
import { Indicators } from "./indicators.js";

/** @import {Font, Model, Snapshot} from "./types.js" */

export class Housing {
  #name = el("strong");
  #title = el("span", "maker");
  #powerOff = el("span", { class: "power-off", role: "status" });
  #bezel = el("div", { class: "bezel", role: "region", "aria-label": "Screen", "aria-live": "polite" });
  #face = el("div", "face");
  #buzzer = new Buzzer();
  #font;
  #power;
  #model = "";
  /** @type {Display | undefined} */
  #display;
  /** @type {Indicators | undefined} */
  #lamps;

  /**
   * @param {Font} font
   * @param {HTMLElement} keypad
   * @param {HTMLElement} cautions
   * @param {{question?: HTMLElement, power?: HTMLElement}} [controls]
   */
  constructor(font, keypad, cautions, { question, power } = {}) {
    this.#power = power;
    this.#font = font;
    const plate = el("div", "plate", this.#name, this.#title);
    const head = el("div", "head", plate, cautions);
    const overlay = el("div", "overlay", head, this.#face, keypad, question ?? "");
    this.element = el("section", { class: "housing", hidden: "" }, overlay);
  }

  /** @param {{name: string, model: Model, may: {press: boolean}}} hello */
  describe({ name, model, may }) {
    setText(this.#name, name);
    setText(this.#title, may.press ? model.title : `${model.title} · view only`);
    if (JSON.stringify(model) === this.#model) return;
    this.#model = JSON.stringify(model);
    this.#display?.close();
    this.#display = new Display(model, this.#font, this.element);
    this.#lamps = new Indicators(
      model.indicators.filter(({ kind }) => kind === "led" || kind === "output"),
      "lamp",
    );
    const strip = el("div", "strip", this.#lamps.element);
    if (model.indicators.some(({ kind }) => kind === "buzzer")) strip.append(this.#buzzer.element);
    if (this.#power) strip.append(this.#power);
    this.#bezel.replaceChildren(this.#display.element, this.#powerOff);
    this.#face.replaceChildren(this.#bezel, strip);
    this.element.hidden = false;
  }

  /** @param {{snapshot?: Snapshot, status: {lamps?: Record<string, string>}}} [state] none when not live */
  show(state) {
    this.#display?.show(state?.snapshot);
    this.#lamps?.show(state?.snapshot);
    if (state) this.#lamps?.setLabels(state.status.lamps);
    this.#buzzer.show(state?.snapshot);
    setText(this.#powerOff, state?.snapshot?.off ? "Power is off" : "");
    setAttribute(this.element, "data-live", state !== undefined);
  }
}
