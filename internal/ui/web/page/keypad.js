// Handles the mouse and touches on the panel's keys and switches.

import { setAttribute } from "./dom.js";
import { HeldKeys } from "./heldkeys.js";
import { KeyCaps } from "./keycaps.js";
import { Question } from "./question.js";

/** @import {Abilities, Key, KeyAction} from "./types.js" */

/** The source that holds a modifier after a mouse click, until the next key is released. */
const LATCH = "latch";
/** The source that holds a key while the operator holds the answer to its question. */
export const ANSWER = "answer";

export class Keypad extends KeyCaps {
  question = new Question();
  /** @type {Set<string>} the keys to hold at the next power-on */
  powerOnKeys = new Set();
  heldKeys = new HeldKeys(
    (key, action) => this.#act(key, action),
    () => this.#draw(),
  );
  /** @type {string[]} */
  #held = [];
  /** @type {Abilities | undefined} */
  #may;
  #off = false;
  #send;

  /** @param {(key: string, action: KeyAction) => void} send */
  constructor(send) {
    super();
    this.#send = send;
    this.element.addEventListener("contextmenu", (event) => event.preventDefault());
    // A clicked key must not take the focus, or typing Space would press it instead of the panel's
    // Space key.
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
  }

  get usable() {
    return this.#may?.press ?? false;
  }

  /** Whether a modifier is down, or the panel will shift its next key. */
  get #shifted() {
    const isDown = (/** @type {string} */ name) => this.heldKeys.holds(name) || this.#held.includes(name);
    return this.element.dataset.shifted === "true" || this.keys.some((k) => k.role === "modifier" && isDown(k.name));
  }

  /** @param {Key[]} keys */
  setKeys(keys) {
    const replaced = super.setKeys(keys);
    if (replaced) {
      this.heldKeys.releaseAll();
      for (const key of keys) {
        const button = /** @type {HTMLButtonElement} */ (this.buttons.get(key.name));
        if (key.role === "switch") this.#listenToSwitch(key, button);
        else this.#listenToKey(key, button);
      }
    }
    return replaced;
  }

  /**
   * @param {Abilities | undefined} may none when the panel is not live
   * @param {string[]} held
   * @param {boolean} off
   */
  show(may, held, off) {
    if (!may || off !== this.#off) this.heldKeys.releaseAll();
    if (!off) this.powerOnKeys.clear();
    this.#may = may;
    this.#held = held;
    this.#off = off;
    this.#draw();
  }

  /** @param {string} key */
  tap(key) {
    this.#act(key, "press");
  }

  /**
   * Asks before a key is pressed. The key is down for as long as the answer is held. The question closes if
   * the key's label changes, since the answer would then mean something else.
   * @param {string} name
   * @param {Partial<import("./question.js").Request> & {shifted?: boolean}} [stroke] replaces the usual press
   */
  ask(name, { shifted, ...stroke } = {}) {
    const find = () => this.keys.find((key) => key.name === name && !key.hidden);
    const label = (key = find()) => key && (((shifted ?? this.#shifted) && key.shifted) || key.legend || name);
    const [asked, off] = [label(), this.#off];
    const latches = find()?.role === "modifier";
    this.question.ask({
      text: `Press ${asked}?`,
      answer: "Press",
      valid: () => this.usable && this.#off === off && label() === asked,
      start: () => this.heldKeys.hold(latches ? LATCH : ANSWER, name),
      end: () => this.release(ANSWER),
      ...stroke,
    });
  }

  /** @param {string} name */
  asksFirst(name) {
    return this.keys.some((key) => key.name === name && key.confirm);
  }

  /**
   * @param {Key} key
   * @param {HTMLButtonElement} button
   */
  #listenToSwitch({ name }, button) {
    button.addEventListener("click", () => {
      const action = this.#held.includes(name) ? "up" : "down";
      const start = () => this.#send(name, action);
      if (this.asksFirst(name)) this.ask(name, { start });
      else start();
    });
  }

  /**
   * @param {Key} key
   * @param {HTMLButtonElement} button
   */
  #listenToKey({ name, role }, button) {
    const { heldKeys } = this;
    button.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || !this.usable) return;
      if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
      if (this.asksFirst(name) && !heldKeys.holds(name)) return this.ask(name);
      heldKeys.hold(`pointer ${event.pointerId}`, name);
      if (event.isTrusted) button.setPointerCapture(event.pointerId);
    });
    button.addEventListener("pointerup", (event) => {
      const source = `pointer ${event.pointerId}`;
      if (heldKeys.keyOf(source) !== name) return;
      const latches = role === "modifier" && event.pointerType === "mouse" && this.#may?.hold && !this.#off;
      if (latches && heldKeys.keyOf(LATCH) !== name) heldKeys.hold(LATCH, name);
      else this.release(source);
      heldKeys.release(source);
    });
    for (const type of /** @type {const} */ (["pointercancel", "lostpointercapture"])) {
      button.addEventListener(type, (event) => this.release(`pointer ${event.pointerId}`));
    }
    // A screen reader sends a click without any pointer events.
    button.addEventListener("click", (event) => {
      if (event.detail > 0 || (event instanceof PointerEvent && event.pointerType)) return;
      if (this.asksFirst(name)) this.ask(name);
      else this.tap(name);
    });
  }

  /**
   * Releases a source's key, and any latched modifier with it.
   * @param {string} source
   */
  release(source) {
    if (this.heldKeys.keyOf(source) === undefined) return;
    this.heldKeys.release(source);
    this.heldKeys.release(LATCH);
  }

  /**
   * Sends a key's action. While the power is off, it toggles whether the key is held at power-on instead.
   * @param {string} key
   * @param {KeyAction} action
   */
  #act(key, action) {
    if (!this.#may?.press) return;
    if (action !== "up") this.question.withdraw(); // the operator has turned to another key
    if (this.#off) {
      if (action !== "up" && !this.powerOnKeys.delete(key)) this.powerOnKeys.add(key);
      this.#draw();
    } else if (this.#may.hold) {
      this.#send(key, action);
    } else if (action !== "up") {
      this.#send(key, "press");
    }
  }

  #draw() {
    this.question.check();
    for (const { name, role } of this.keys) {
      const button = this.buttons.get(name);
      if (!button) continue;
      const down = this.heldKeys.holds(name) || this.#held.includes(name) || this.powerOnKeys.has(name);
      button.classList.toggle("down", down);
      button.classList.toggle("latched", this.powerOnKeys.has(name) || this.heldKeys.keyOf(LATCH) === name);
      button.toggleAttribute("disabled", !(role === "switch" ? this.#may?.hold : this.usable));
      if (role) setAttribute(button, role === "switch" ? "aria-checked" : "aria-pressed", down);
    }
  }
}
