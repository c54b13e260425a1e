// The form in which the user chooses the model and all its settings by hand.

import { el } from "../dom.js";
import { bullets, field, folded, select, textBox } from "./parts.js";

/** @import {Context} from "./context.js" */

/**
 * @typedef {{name: string, doc: string, default: string, values?: string[], hint?: string}} Setting
 * @typedef {{number: string, signal: string, adapter: string, supply?: boolean}} Pin
 * @typedef {{warnings: string[], connectors?: {name: string, pins: Pin[]}[], source: string}} Pinout
 * @typedef {{name: string, title: string, settings: Setting[], wiring: Pinout}} ModelChoice
 */

/** These settings are in view, and the others are folded away. */
const MAIN = new Map([
  ["baud", "Baud rate"],
  ["format", "Format"],
]);

/**
 * Returns the list of models. A choice goes to the server at once.
 * @param {Context} context
 * @param {ModelChoice[]} models
 * @param {string} unknown the text for no model
 * @param {() => void} changed
 */
export function modelList(context, models, unknown, changed) {
  const options = models.map(({ name, title }) => [name, title]);
  const list = select("model", context.state.model ? options : [["", unknown], ...options], context.state.model);
  list.addEventListener("change", async () => {
    await context.attempt(() => context.change("/model", { model: list.value }));
    list.value = context.state.model;
    if (list.value) list.querySelector("option[value='']")?.remove();
    changed();
  });
  return list;
}

/**
 * Returns a note of what the present model cannot take, if there is any such thing.
 * @param {Context} context
 */
export function setAside({ state }) {
  if (state.set_aside.length === 0) return [];
  const text = "This model cannot take these. They come back if you choose the earlier model again.";
  return [el("div", "note", el("p", {}, text), bullets(state.set_aside))];
}

/**
 * @param {Context} context
 * @param {ModelChoice[]} models
 */
export function settingsForm(context, models) {
  const main = el("div", "fields");
  const rest = el("div", "stack");
  const list = field("Model", modelList(context, models, "Choose…", draw));
  /** @type {Map<string, () => Promise<void>>} the values that the server has yet to accept */
  const pending = new Map();
  context.beforeNext = async () => {
    if (!context.state.model) throw new Error("Choose the model first.");
    for (const send of pending.values()) await send();
  };

  /** @param {Setting} setting */
  function control({ name, doc, default: initial, values, hint }) {
    const value = context.state.set[name] ?? "";
    const options = [["", `${initial} (default)`], ...(values ?? []).map((text) => [text, text])];
    const input = values && !hint ? select(name, options, value) : textBox(name, value, initial);
    const send = async () => {
      await context.change("/setting", { name, value: input.value });
      pending.delete(name);
    };
    input.addEventListener("change", () => {
      pending.set(name, send);
      context.attempt(send);
    });
    return field(MAIN.get(name) ?? name, input, hint ? `${doc} Takes ${hint}.` : doc);
  }

  function draw() {
    const settings = models.find(({ name }) => name === context.state.model)?.settings ?? [];
    const others = settings.filter(({ name }) => !MAIN.has(name)).map(control);
    pending.clear();
    for (const old of [...main.children].slice(1)) old.remove();
    main.append(...settings.filter(({ name }) => MAIN.has(name)).map(control));
    rest.replaceChildren(...setAside(context));
    if (others.length > 0) rest.append(folded("All other settings", el("div", "fields", ...others)));
  }

  main.append(list);
  draw();
  return el("div", "stack", main, rest);
}
