// The controls that the parts of the step Keys share.

import { el, setAttribute, setText } from "../dom.js";
import { sentence } from "./context.js";
import { titleOf } from "./keys_pad.js";
import { button, choice, textBox } from "./parts.js";

/** @import {Pad, PadKey, Slot} from "./keys_pad.js" */

const LABEL_PROBLEMS = {
  small: "This key's text will be small on a 7-inch screen. Shorten it.",
  cut: "This key's text will be cut off on a 7-inch screen. Shorten it.",
};

/**
 * Returns a text box that saves its value, and shows below itself why the server has refused it.
 * @param {Pad} pad
 * @param {object} box
 * @param {string} box.title
 * @param {string} box.name
 * @param {string} box.value
 * @param {string} [box.placeholder]
 * @param {"input" | "change"} box.saveOn
 * @param {(value: string) => Promise<string>} box.save returns the fault, or ""
 * @param {() => string} [box.hint] is shown while there is no fault
 */
export function savedField(pad, { title, name, value, placeholder, saveOn, save, hint = () => "" }) {
  const input = textBox(name, value, placeholder);
  const below = el("small", { "aria-live": "polite" }, hint());
  input.addEventListener(saveOn, () =>
    pad.context.attempt(async () => {
      const fault = await save(input.value);
      setAttribute(input, "aria-invalid", Boolean(fault));
      setText(below, fault ? `Not saved. ${sentence(fault)}` : hint());
    }),
  );
  return el("label", "field", el("strong", {}, title), input, below);
}

/**
 * @param {Pad} pad
 * @param {PadKey} key
 * @param {"label" | "shifted_label"} name
 */
export function labelField(pad, key, name = "label") {
  return savedField(pad, {
    title: name === "label" ? "Label" : "Shifted label",
    name,
    value: key.own[name] ?? "",
    placeholder: key.own[name] ? "" : name === "label" ? key.legend : key.shifted,
    saveOn: "input",
    save: (value) => pad.post("/key", { name: key.name, fields: { [name]: value } }),
    hint() {
      const problem = pad.labelProblems.get(key.name);
      const own = pad.data.keys.find((other) => other.name === key.name)?.own;
      return problem && own?.[name] ? LABEL_PROBLEMS[problem] : "";
    },
  });
}

/**
 * Returns the keys that already send a code, as text, or "".
 * @param {Pad} pad
 * @param {string} code
 * @param {string} [except] the name of a key to leave out
 */
export function sendersOf(pad, code, except) {
  const sends = (/** @type {PadKey} */ { codes, guessed, shifted_guessed }) =>
    [guessed || codes.send, codes.release, shifted_guessed || codes.shifted_send, codes.shifted_release].includes(code);
  return pad.data.keys
    .filter((key) => code && key.name !== except && sends(key))
    .map(titleOf)
    .join(", ");
}

/**
 * Returns the controls that give a code to the key that the user taps on the drawn panel.
 * @param {Pad} pad
 * @param {string} code
 * @param {AbortSignal} signal
 */
export function keeper(pad, code, signal) {
  const element = el("div", "stack keeper");
  const { can } = pad.data;
  let shifted = false;
  function draw() {
    const { key } = pad;
    if (!key?.takes_codes) {
      element.replaceChildren(el("strong", {}, "To keep ", el("code", {}, code), ", tap its key on the panel."));
      return;
    }
    const keep = (/** @type {Slot} */ plain, /** @type {Slot} */ second, /** @type {string} */ when) => async () => {
      await pad.edit(key.name, { [shifted ? second : plain]: code });
      const kept = `${titleOf(pad.key ?? key)} sends ${code} when ${when}${shifted ? " after Shift" : ""}.`;
      pad.select("");
      element.replaceChildren(status("good", `Kept: ${kept}`));
    };
    const buttons = el("div", "row");
    const onPress = keep("send", "shifted_send", "pressed");
    buttons.append(button(pad.context, can.release ? "Keep as press" : "Keep", onPress, "primary"));
    if (can.release) buttons.append(button(pad.context, "As release", keep("release", "shifted_release", "released")));
    if (can.shifted) buttons.append(choice({ name: "shifted" }, shifted, (on) => (shifted = on), "Shifted"));
    element.replaceChildren(labelField(pad, key), buttons);
  }
  function reveal() {
    draw();
    if (pad.key) element.scrollIntoView({ block: "nearest" });
  }
  pad.addEventListener("select", reveal, { signal });
  draw();
  return element;
}

/**
 * @param {"good" | "bad" | "busy" | "act"} level
 * @param {...(Node | string)} children
 */
export function status(level, ...children) {
  return el("div", { class: "status", "data-level": level, role: "status" }, ...children);
}

/**
 * Returns a button that lets the user choose a file, and passes on its name and its bytes in Base64.
 * @param {Pad} pad
 * @param {string} text
 * @param {number} limit in bytes
 * @param {(file: {name: string, data: string}) => Promise<void>} chosen
 */
export function fileButton(pad, text, limit, chosen) {
  const input = el("input", { type: "file", class: "visually-hidden" });
  const megabytes = `${limit / 2 ** 20} MB`;
  input.addEventListener("change", () => {
    const file = input.files?.[0];
    input.value = ""; // so that the same file can be chosen again after it was corrected
    if (!file) return;
    pad.context.attempt(async () => {
      if (file.size > limit) throw new Error(`This file is larger than the limit of ${megabytes}.`);
      await chosen({ name: file.name, data: await base64Of(file) });
    });
  });
  return el("div", "row", el("label", "button big primary upload", input, text), el("small", {}, `Up to ${megabytes}`));
}

/**
 * @param {File} file
 * @returns {Promise<string>}
 */
function base64Of(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(new Error("The file could not be read."));
    reader.readAsDataURL(file);
  });
}

/**
 * Returns a screen's text, with a mark on each cell that differs from the screen before.
 * @param {string} caption
 * @param {string[]} rows
 * @param {string[]} [before]
 */
export function screenText(caption, rows, before = rows) {
  const text = el("pre");
  rows.forEach((row, r) => {
    const old = [...(before[r] ?? "")];
    text.append(r ? "\n" : "", ...[...row].map((cell, c) => (cell === old[c] ? cell : el("mark", {}, cell))));
  });
  return el("figure", "screen-copy", el("figcaption", {}, caption), text);
}

/**
 * Calls refresh again and again, until the signal ends it. A failed call is passed to failed.
 * @param {AbortSignal} signal
 * @param {() => Promise<void>} refresh
 * @param {(reason: string) => void} failed
 */
export async function repeat(signal, refresh, failed, intervalMs = 150) {
  while (!signal.aborted) {
    await refresh().catch((error) => signal.aborted || failed(sentence(error.message)));
    await new Promise((resolve) => setTimeout(resolve, intervalMs));
  }
}

/**
 * Returns a function that fills an element only if the inputs have changed, so that a button is not
 * replaced under a finger.
 * @param {HTMLElement} element
 * @returns {(inputs: unknown, content: () => (Node | string)[]) => void}
 */
export function filler(element) {
  let last = "";
  return (inputs, content) => {
    if (JSON.stringify([inputs]) === last) return;
    last = JSON.stringify([inputs]);
    element.replaceChildren(...content());
  };
}
