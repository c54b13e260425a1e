// Draws the panel's keys and switches with their labels and colours. keypad.js makes them work.

import { el } from "./dom.js";
import { fitLabels } from "./label.js";

/** @import {Label} from "./label.js" */
/** @import {Key} from "./types.js" */

/** The room between a label and the edges of its key, as a part of its width and of its height. */
const MARGIN_X = 0.07;
const MARGIN_Y = 0.04;

/**
 * Chooses the colour of a key that has none from its legend, as is usual on keypads.
 * @param {string} legend
 */
function usualColor(legend) {
  if (/^(enter|ok|start)$/i.test(legend)) return "green";
  if (/^(esc|stop|cancel)$/i.test(legend)) return "red";
  if (/^F\d+$/.test(legend)) return "blue";
  return /^[\d.]$/.test(legend) ? "white" : "grey";
}

/**
 * Returns a label's element. keypad.css adds the hyphens, so that the element's text stays whole.
 * @param {string} className
 * @param {Label} label
 */
function drawLabel(className, { size, lines }) {
  const node = el("span", className, ...lines.map(({ text, hyphen }) => el("span", hyphen ? "hyphenated" : {}, text)));
  node.style.fontSize = `${size}px`;
  return node;
}

export class KeyCaps {
  element = el("div", { class: "keypad", role: "group", "aria-label": "Keypad" });
  switches = el("div", "switches");
  /** @type {Map<string, HTMLButtonElement>} */
  buttons = new Map();
  /** @type {Key[]} */
  keys = [];
  /** The model's shift_key, or "" if it has none. */
  shiftKey = "";

  constructor() {
    new ResizeObserver(() => this.#drawLabels()).observe(this.element);
  }

  /**
   * Reports whether key shifts other keys, by being held with them or pressed before them.
   * @param {Key} key
   */
  isShift({ role, name, alias }) {
    return role === "modifier" || [name, alias].some((word) => word?.toLowerCase() === this.shiftKey.toLowerCase());
  }

  /**
   * Draws the keys, and reports whether it has replaced the buttons. It keeps them if the keys have kept their
   * places, because a finger may be on one.
   * @param {Key[]} keys
   */
  setKeys(keys) {
    const shape = (/** @type {Key[]} */ list) => JSON.stringify(list.map((k) => [k.name, k.row, k.col, k.role]));
    const replaced = shape(keys) !== shape(this.keys);
    if (replaced) this.#build(keys);
    this.keys = keys;
    for (const key of keys) {
      const button = this.buttons.get(key.name);
      if (!button) continue;
      button.dataset.tone = this.isShift(key) ? "shift" : "plain";
      button.dataset.color = key.color || (this.isShift(key) ? "yellow" : usualColor(key.legend));
      button.toggleAttribute("data-hidden", Boolean(key.hidden));
      button.ariaHasPopup = key.confirm ? "dialog" : null;
      button.title = `Key ${key.name}`;
      // A screen reader would read a label's lines as words. Speech input needs the labels in their drawn order.
      button.ariaLabel = [key.shifted, key.legend || `Key ${key.name}`].filter(Boolean).join(" ");
      if (key.shifted) button.title += `. Under shift: ${key.shifted}`;
      if (key.role === "switch") button.textContent = key.legend;
    }
    this.#drawLabels();
    return replaced;
  }

  /** Returns each key with its labels, fitted to the present size of the keys. A switch has none. */
  fitted() {
    const onPad = this.keys.filter(({ role }) => role !== "switch");
    const sample = this.buttons.get(onPad[0]?.name); // all keys have the same size
    if (!sample) return [];
    const family = getComputedStyle(sample).fontFamily;
    const box = { width: sample.clientWidth * (1 - MARGIN_X), height: sample.clientHeight * (1 - MARGIN_Y), family };
    return onPad.map((key) => ({ key, ...fitLabels(key, box) }));
  }

  #drawLabels() {
    for (const { key, legend, shifted } of this.fitted()) {
      this.buttons.get(key.name)?.replaceChildren(drawLabel("shifted", shifted), " ", drawLabel("legend", legend));
    }
  }

  /** @param {Key[]} keys */
  #build(keys) {
    this.buttons.clear();
    this.element.replaceChildren();
    this.switches.replaceChildren();
    for (const { name, role, row, col } of keys) {
      const button = el("button", {
        type: "button",
        "data-key": name,
        class: role === "switch" ? "toggle dip" : "key",
      });
      this.buttons.set(name, button);
      if (role === "switch") {
        button.role = role;
        this.switches.append(button);
      } else {
        button.style.gridArea = `${row + 1} / ${col + 1}`;
        this.element.append(button);
      }
    }
    const onPad = keys.filter((key) => key.role !== "switch");
    const rows = Math.max(0, ...onPad.map((key) => key.row + 1));
    const cols = Math.max(0, ...onPad.map((key) => key.col + 1));
    this.element.style.setProperty("--rows", String(rows));
    this.element.style.setProperty("--cols", String(cols));
    this.element.dataset.shape = rows > cols ? "tall" : "wide";
  }
}
