// The controls that the steps of the setup page share.

import { el } from "../dom.js";

/** @import {Context} from "./context.js" */

/**
 * Returns a button whose action's error appears in the bar.
 * @param {Context} context
 * @param {string} text
 * @param {() => Promise<void> | void} action
 */
export function button(context, text, action, kind = "") {
  const node = el("button", { class: `button big ${kind}`, type: "button" }, text);
  node.addEventListener("click", () => context.attempt(action));
  return node;
}

/**
 * Returns a control with its label, and a hint below it.
 * @param {string} label
 * @param {HTMLElement} control
 */
export function field(label, control, hint = "") {
  return el("label", "field", el("strong", {}, label), control, el("small", {}, hint));
}

/**
 * Returns a text box for names and values, which a touch keyboard must not correct.
 * @param {string} name
 * @param {string} value
 */
export function textBox(name, value, placeholder = "") {
  return el("input", { name, value, placeholder, autocomplete: "off", autocapitalize: "off", spellcheck: "false" });
}

/**
 * @param {string} name
 * @param {string[][]} options each is a value and its text
 * @param {string} chosen
 */
export function select(name, options, chosen) {
  const node = el("select", { name }, ...options.map(([value, text]) => el("option", { value }, text)));
  node.value = chosen;
  return node;
}

/**
 * Returns a large check box or radio button.
 * @param {Record<string, string>} attributes of the input
 * @param {boolean} checked
 * @param {(checked: boolean) => void} changed
 * @param {...(Node | string)} children
 */
export function choice(attributes, checked, changed, ...children) {
  const input = el("input", { type: "checkbox", ...attributes });
  input.checked = checked;
  input.addEventListener("change", () => changed(input.checked));
  return el("label", "choice sheet", input, el("span", {}, ...children));
}

/**
 * Returns a part of the page that is folded away until the user asks for it.
 * @param {string} summary
 * @param {...(Node | string)} children
 */
export function folded(summary, ...children) {
  return el("details", "folded sheet", el("summary", {}, summary), el("div", "stack", ...children));
}

/** @param {string[]} items */
export function bullets(items) {
  return el("ul", "bullets", ...items.map((item) => el("li", {}, item)));
}
