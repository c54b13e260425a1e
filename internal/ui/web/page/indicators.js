// Shows a model's indicators, as lamps on the housing or as text in the inspector.

import { el, setAttribute, setText } from "./dom.js";

/** @import {Indicator, Snapshot} from "./types.js" */

const BLINK_MS = 1000;

/** A row of indicators. */
export class Indicators {
  /** @type {{name: string, node: HTMLElement, value: HTMLElement}[]} */
  #items;

  /**
   * @param {Indicator[]} indicators
   * @param {"lamp" | "readout"} look
   */
  constructor(indicators, look) {
    this.#items = indicators.map(({ name, kind, doc }) => {
      const value = el("span", look === "lamp" ? "visually-hidden" : "value");
      const node = el("li", { class: look, title: doc, "data-indicator": name, "data-kind": kind }, name, " ", value);
      return { name, node, value };
    });
    this.element = el("ul", `${look}s`, ...this.#items.map(({ node }) => node));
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
