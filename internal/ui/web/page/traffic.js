// The decoded traffic, with pause, filter and clear.

import { el, setAttribute, setText } from "./dom.js";

/** @import {Entry} from "./types.js" */

const HISTORY = 1000;
const BATCH_MS = 100;
const NEAR_END_PX = 40;

/** @param {Entry} entry */
function row({ ms, name, bytes, from_panel, params, warnings, detail }) {
  const [from, arrow] = from_panel ? ["panel", "←"] : bytes && !name.endsWith(" aux") ? ["host", "→"] : ["", "•"];
  const details = [...(params ?? []).map((param) => `${param.name}=${param.value}`), detail ?? ""].join(" ").trim();
  return el(
    "li",
    { class: warnings?.length ? "entry warned" : "entry", "data-from": from },
    el("span", "time", (ms / 1000).toFixed(3)),
    el("span", "arrow", arrow, el("span", "visually-hidden", from && ` from ${from} `)),
    el("code", {}, bytes),
    el("span", "meaning", ` ${name} `, el("span", "params", details)),
    ...(warnings ?? []).map((text) => el("span", "warning", el("span", "visually-hidden", " warning: "), text)),
  );
}

export class TrafficLog {
  #list = el("ol", { class: "traffic", tabindex: "0", "aria-label": "Traffic" });
  #filter = el("input", { type: "search", name: "filter", placeholder: "Filter", "aria-label": "Filter the traffic" });
  #pause = el("button", { type: "button", class: "button", "data-action": "pause", "aria-pressed": "false" }, "Pause");
  /** @type {Entry[]} */
  #waiting = [];
  #paused = false;
  #batch = 0;

  constructor() {
    const clear = el("button", { type: "button", class: "button", "data-action": "clear" }, "Clear");
    const legend = el(
      "span",
      "legend-of-arrows",
      el("span", "host", "→ from host"),
      el("span", "panel", "← from panel"),
    );
    const tools = el("div", "tools", el("h2", {}, "Traffic"), legend, this.#filter, this.#pause, clear);
    this.element = el("div", "log", tools, this.#list);
    clear.addEventListener("click", () => this.clear());
    this.#pause.addEventListener("click", () => {
      this.#paused = !this.#paused;
      setAttribute(this.#pause, "aria-pressed", this.#paused);
      setText(this.#pause, this.#paused ? "Resume" : "Pause");
      this.#flush();
    });
    this.#filter.addEventListener("input", () => {
      for (const node of this.#list.children) this.#applyFilter(node);
      this.#list.scrollTop = this.#list.scrollHeight;
    });
  }

  clear() {
    this.#waiting = [];
    this.#list.replaceChildren();
  }

  /** @param {import("./types.js").Traffic} traffic */
  add({ entries, skipped }) {
    const fresh = entries ?? [];
    const gap = skipped ? [{ ms: fresh[0]?.ms ?? 0, name: "skipped", bytes: "", detail: `${skipped} entries` }] : [];
    this.#waiting = [...this.#waiting, ...gap, ...fresh].slice(-HISTORY);
    this.#batch ||= setTimeout(() => {
      this.#batch = 0;
      this.#flush();
    }, BATCH_MS);
  }

  #flush() {
    if (this.#paused) return;
    const list = this.#list;
    const following = list.scrollHeight - list.scrollTop - list.clientHeight < NEAR_END_PX;
    list.append(...this.#waiting.splice(0).map((entry) => this.#applyFilter(row(entry))));
    for (let excess = list.childElementCount - HISTORY; excess > 0; excess--) list.firstElementChild?.remove();
    if (following) list.scrollTop = list.scrollHeight;
  }

  /** @param {Element} node */
  #applyFilter(node) {
    const wanted = this.#filter.value.trim().toLowerCase();
    node.toggleAttribute("hidden", !node.textContent?.toLowerCase().includes(wanted));
    return node;
  }
}
