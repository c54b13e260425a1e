// The drawn panel of the step Keys, with the server's description of its keys and the key that the
// user has chosen.

import { el, setText } from "../dom.js";
import { checkLabels, drawPanel } from "../preview.js";

/** @import {Key, Model, Snapshot} from "../types.js" */
/** @import {Context} from "./context.js" */

/**
 * @typedef {"send" | "release" | "shifted_send" | "shifted_release"} Slot
 * @typedef {Partial<Record<Slot | "label" | "shifted_label" | "color", string> &
 *   Record<"hidden" | "confirm", boolean>>} Fields what the config file holds for a key
 * @typedef {Key & {own: Fields, codes: Fields, guessed: boolean, shifted_guessed: boolean,
 *   takes_codes: boolean, takes_repeat: boolean}} PadKey
 * @typedef {object} PadData
 * @property {Model} model
 * @property {Snapshot} snapshot
 * @property {{max_bytes: number, release: boolean, shifted: boolean, guessed: boolean}} can
 * @property {string[]} colors
 * @property {PadKey[]} keys
 * @property {Record<string, string>} lamps
 * @property {boolean} confirmed the user has vouched for the factory codes
 * @property {string} port the baud rate and format
 * @property {{kind: string, loaded: boolean, max_bytes: number}} file the maker's file of key codes; its kind
 *   is "" if the model has none
 * @property {number} max_recording in bytes
 * @property {string[]} [faults] what the opened file has wrong
 * @property {string[]} [refused] why a change was not made
 */

/** The pad fires "select" when another key is chosen, and "change" when the server has new data. */
export class Pad extends EventTarget {
  /** The name of the chosen key, or "". */
  selected = "";
  /** @type {Map<string, "small" | "cut">} */
  labelProblems = new Map();
  #panel;
  #legend = el("p", "guess-count");

  /**
   * @param {Context} context
   * @param {PadData} data
   */
  constructor(context, data) {
    super();
    this.context = context;
    this.data = data;
    // A field that the click leaves is saved first.
    this.#panel = drawPanel(data.model, context.font, (name) => context.attempt(() => this.select(name)));
    this.element = el("div", "pad", this.#panel.element, this.#legend);
    this.element.addEventListener("click", ({ target }) => {
      if (target instanceof Element && target.closest(".lamps")) this.dispatchEvent(new Event("lamps"));
    });
    this.show(data);
  }

  get key() {
    return this.data.keys.find(({ name }) => name === this.selected);
  }

  /** The visible keys that still send a guessed code, plain or shifted. */
  get guessed() {
    return this.data.keys.filter((key) => !key.hidden && (key.guessed || key.shifted_guessed));
  }

  /** @param {string} name */
  select(name) {
    this.selected = name;
    this.#draw();
    this.dispatchEvent(new Event("select"));
  }

  /** @param {PadData} data */
  show(data) {
    this.data = data;
    this.labelProblems = checkLabels(data.model, data.keys, data.lamps);
    this.#draw();
    this.dispatchEvent(new Event("change"));
  }

  /**
   * Posts a change, and returns why it was refused, or "".
   * @param {string} path below /keys
   * @param {object} body
   */
  async post(path, body) {
    this.show(await this.context.post(`/keys${path}`, body));
    return (this.data.refused ?? []).join("\n");
  }

  /**
   * Changes fields of a key, or throws the reason why they were refused.
   * @param {string} name
   * @param {Fields} fields
   */
  async edit(name, fields) {
    const fault = await this.post("/key", { name, fields });
    if (fault) throw new Error(fault);
  }

  #draw() {
    const { keys, lamps, snapshot } = this.data;
    this.#panel.show({ keys, lamps, snapshot, name: this.context.state.name, selected: this.selected });
    for (const key of keys) {
      const button = this.#panel.caps.buttons.get(key.name);
      if (!button) continue;
      const guess = key.guessed ? "plain" : key.shifted_guessed ? "shifted" : "";
      button.dataset.guess = key.hidden ? "" : guess;
      button.toggleAttribute("data-small", this.labelProblems.has(key.name));
      button.ariaDescription = button.dataset.guess ? "Its code is a guess." : null;
    }
    const plain = this.guessed.filter((key) => key.guessed).length;
    const count = plain || this.guessed.length;
    this.#legend.dataset.guess = plain ? "plain" : "shifted";
    const text = `${count} ${count === 1 ? "key has" : "keys have"} a guessed ${plain ? "" : "shifted "}code`;
    setText(this.#legend, count ? text : "");
  }
}

/**
 * Returns how a key is called in a sentence.
 * @param {PadKey} key
 */
export function titleOf({ legend, name }) {
  return legend ? `“${legend}”` : `key ${name}`;
}
