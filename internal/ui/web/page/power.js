// The kiosk's power button. It only asks, and the answer must be held, so no stray touch restarts a panel.

import { el } from "./dom.js";
import { toast } from "./notices.js";

const HOLD_SECONDS = 2;

export class PowerButton {
  element = el(
    "button",
    { type: "button", class: "power", "data-action": "power", "aria-haspopup": "dialog", hidden: "" },
    el("span", "power-sign"),
    "Power",
  );
  #off = false;

  /**
   * @param {(message: object) => boolean} send reports whether the message has left
   * @param {import("./keypad.js").Keypad} keypad
   */
  constructor(send, keypad) {
    this.element.addEventListener("click", () => {
      const off = this.#off;
      keypad.question.ask({
        text: off ? "Switch the panel on?" : "Switch the panel off and on?",
        answer: `Hold for ${HOLD_SECONDS} s`,
        holdMs: HOLD_SECONDS * 1000,
        valid: () => !this.element.disabled && this.#off === off,
        start: () => {
          const hold = [...keypad.powerOnKeys];
          if (!send({ type: "power", hold })) toast("The power was not switched: the page has no connection.");
        },
      });
    });
  }

  /**
   * @param {import("./types.js").Abilities | undefined} may none when the panel is not live
   * @param {boolean} off
   */
  show(may, off) {
    this.#off = off;
    this.element.disabled = !may?.power;
    if (may) this.element.hidden = !may.power;
  }
}
