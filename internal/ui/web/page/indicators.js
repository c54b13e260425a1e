// Shows a model's indicators, as lamps on the housing or as text in the inspector.

import { el, setAttribute, setText } from "./dom.js";

/** @import {Indicator, Snapshot} from "./types.js" */

const BLINK_MS = 1000;

/** A row of indicators. */
export class Indicators {
  /** @type {{name: string, node: HTMLElement, label: HTMLElement, value: HTMLElement}[]} */
  #items;

  /**
   * @param {Indicator[]} indicators
   * @param {"lamp" | "readout"} look
   */
  constructor(indicators, look) {
    this.#items = indicators.map(({ name, kind, doc }) => {
      const value = el("span", look === "lamp" ? "visually-hidden" : "value");
      const label = el("span", {}, name);
      const node = el("li", { class: look, title: doc, "data-indicator": name, "data-kind": kind }, label, " ", value);
      return { name, node, label, value };
    });
    this.element = el("ul", `${look}s`, ...this.#items.map(({ node }) => node));
  }

  /** @param {Record<string, string>} [labels] the owner's labels, by the indicator's name */
  setLabels(labels = {}) {
    for (const { name, label } of this.#items) {
      setText(label, labels[name] || name);
      label.classList.toggle("own-label", Boolean(labels[name]));
    }
  }

  /** @param {Snapshot | undefined} snapshot */
  show(snapshot) {
    for (const { name, node, value } of this.#items) {
      const shown = snapshot?.indicators[name] ?? "unknown";
      setAttribute(node, "data-value", shown);
      setText(value, shown);
      if (shown === "blink") node.style.setProperty("--period", `${snapshot?.blink_ms?.[name] ?? BLINK_MS}ms`);
    }
  }
}
