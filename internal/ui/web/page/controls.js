// The controls below the housing: the power switch, the model's own switches, and a hint.

import { el, setAttribute, setText } from "./dom.js";

/** @import {Abilities} from "./types.js" */

export class Controls {
  #power = el("button", { type: "button", class: "toggle", role: "switch", "data-action": "power" }, "Power");
  #hint = el("p", "hint");
  #keypad;
  #off = false;

  /**
   * @param {(message: object) => void} send
   * @param {import("./keypad.js").Keypad} keypad
   */
  constructor(send, keypad) {
    this.#keypad = keypad;
    this.element = el("div", "controls sheet", this.#power, keypad.switches, this.#hint);
    this.#power.addEventListener("click", () => {
      send({ type: "power", ...(this.#off ? { hold: [...keypad.powerOnKeys] } : { off: true }) });
    });
  }

  /**
   * @param {Abilities | undefined} may none when the panel is not live
   * @param {boolean} off
   */
  show(may, off) {
    this.#off = off;
    this.#power.toggleAttribute("disabled", !may?.power);
    setAttribute(this.#power, "aria-checked", may !== undefined && !off);
    setText(this.#hint, may ? this.#advice(may) : "");
  }

  /** @param {Abilities} may */
  #advice(may) {
    if (!may.press || this.#keypad.keys.length === 0) return "";
    if (this.#off) return "Click the keys to hold at power-on, then switch on.";
    return `Click the keys or type.${may.power ? " To hold keys at power-on, switch off first." : ""}`;
  }
}
