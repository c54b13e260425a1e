// Draws the panel's keys and switches, and handles the mouse and touches on them.

import { el, setAttribute } from "./dom.js";
import { HeldKeys } from "./heldkeys.js";

/** @import {Abilities, Key, KeyAction} from "./types.js" */

/** The source that holds a modifier after a mouse click, until the next key is released. */
const LATCH = "latch";
/** Words of up to this many letters all get the same font size. */
const USUAL_WORD = 6;

/**
 * Chooses a key's colour from its legend, as is usual on keypads. keypad.css defines the colours.
 * @param {string} legend
 */
function colourOf(legend) {
  if (/^(enter|ok|start)$/i.test(legend)) return "go";
  if (/^(esc|stop|cancel)$/i.test(legend)) return "stop";
  if (/^F\d+$/.test(legend)) return "function";
  return /^[\d.]$/.test(legend) ? "digit" : "plain";
}

/**
 * Returns a legend's element, with the measures from which keypad.css computes its font size.
 * @param {string} className
 * @param {string} text
 */
function legendSpan(className, text) {
  const node = el("span", className, text);
  const letters = [...text].length;
  const longestWord = Math.max(...text.split(" ").map((word) => word.length));
  const across = Math.max(longestWord, letters / (className === "legend" ? 2 : 1), letters > 2 ? USUAL_WORD : 1);
  node.style.setProperty("--letters", String(across));
  node.style.setProperty("--lines", letters > across ? "2" : "1");
  return node;
}

export class Keypad {
  element = el("div", { class: "keypad", role: "group", "aria-label": "Keypad" });
  switches = el("div", "switches");
  /** @type {Key[]} */
  keys = [];
  /** The model's shift_key, or "" if it has none. */
  shiftKey = "";
  /** @type {Set<string>} the keys to hold at the next power-on */
  powerOnKeys = new Set();
  heldKeys = new HeldKeys(
    (key, action) => this.#act(key, action),
    () => this.#draw(),
  );
  /** @type {Map<string, HTMLButtonElement>} */
  #buttons = new Map();
  /** @type {string[]} */
  #held = [];
  /** @type {Abilities | undefined} */
  #may;
  #off = false;
  #send;

  /** @param {(key: string, action: KeyAction) => void} send */
  constructor(send) {
    this.#send = send;
    this.element.addEventListener("contextmenu", (event) => event.preventDefault());
    // A clicked key must not take the focus, or typing Space would press it instead of the panel's
    // Space key.
    this.element.addEventListener("mousedown", (event) => event.preventDefault());
  }

  get usable() {
    return this.#may?.press ?? false;
  }

  /**
   * Reports whether key shifts other keys, by being held with them or pressed before them.
   * @param {Key} key
   */
  isShift({ role, name, alias }) {
    return role === "modifier" || [name, alias].some((word) => word?.toLowerCase() === this.shiftKey.toLowerCase());
  }

  /** @param {Key[]} keys */
  setKeys(keys) {
    const shape = (/** @type {Key[]} */ list) => JSON.stringify(list.map((k) => [k.name, k.row, k.col, k.role]));
    // Rebuilding releases every key, so do not rebuild when only the legends have changed.
    if (shape(keys) !== shape(this.keys)) this.#build(keys);
    this.keys = keys;
    for (const key of keys) {
      const button = this.#buttons.get(key.name);
      if (!button) continue;
      button.dataset.tone = this.isShift(key) ? "shift" : colourOf(key.legend);
      button.title = `Key ${key.name}`;
      button.ariaLabel = (key.legend || `Key ${key.name}`) + (key.shifted ? `, shifted ${key.shifted}` : "");
      button.replaceChildren(key.shifted ? legendSpan("shifted", key.shifted) : "", legendSpan("legend", key.legend));
    }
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

  /** @param {Key[]} keys */
  #build(keys) {
    this.heldKeys.releaseAll();
    this.#buttons.clear();
    this.element.replaceChildren();
    this.switches.replaceChildren();
    for (const key of keys) {
      const button = el("button", { type: "button", "data-key": key.name });
      this.#buttons.set(key.name, button);
      if (key.role === "switch") this.#addSwitch(key, button);
      else this.#addKey(key, button);
    }
    const onPad = keys.filter((key) => key.role !== "switch");
    const rows = Math.max(0, ...onPad.map((key) => key.row + 1));
    const cols = Math.max(0, ...onPad.map((key) => key.col + 1));
    this.element.style.setProperty("--rows", String(rows));
    this.element.style.setProperty("--cols", String(cols));
    this.element.dataset.shape = rows > cols ? "tall" : "wide";
  }

  /**
   * @param {Key} key
   * @param {HTMLButtonElement} button
   */
  #addSwitch({ name }, button) {
    button.className = "toggle dip";
    button.setAttribute("role", "switch");
    button.addEventListener("click", () => this.#send(name, this.#held.includes(name) ? "up" : "down"));
    this.switches.append(button);
  }

  /**
   * @param {Key} key
   * @param {HTMLButtonElement} button
   */
  #addKey({ name, role, row, col }, button) {
    const { heldKeys } = this;
    button.className = "key";
    button.style.gridArea = `${row + 1} / ${col + 1}`;
    button.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || !this.usable) return;
      if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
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
      if (event.detail === 0 && !(event instanceof PointerEvent && event.pointerType)) this.tap(name);
    });
    this.element.append(button);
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
    for (const { name, role } of this.keys) {
      const button = this.#buttons.get(name);
      if (!button) continue;
      const down = this.heldKeys.holds(name) || this.#held.includes(name) || this.powerOnKeys.has(name);
      button.classList.toggle("down", down);
      button.classList.toggle("latched", this.powerOnKeys.has(name) || this.heldKeys.keyOf(LATCH) === name);
      button.toggleAttribute("disabled", !(role === "switch" ? this.#may?.hold : this.usable));
      if (role) setAttribute(button, role === "switch" ? "aria-checked" : "aria-pressed", down);
    }
  }
}
