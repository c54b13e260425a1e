// The editor of one key's labels, colour and codes, and of the lamps' names.

import { el, setAttribute } from "../dom.js";
import { labelField, savedField, status } from "./keys_parts.js";
import { button, choice, folded } from "./parts.js";

/** @import {Pad, PadKey, Slot} from "./keys_pad.js" */

/** @type {[Slot, string][]} */
const SLOTS = [
  ["send", "Code when pressed"],
  ["release", "When released"],
  ["shifted_send", "Shifted, pressed"],
  ["shifted_release", "Shifted, released"],
];

/** @type {import("./keys.js").Way} */
export function mountEditor(side, pad, signal) {
  const draw = () => side.replaceChildren(...(pad.key ? keyEditor(pad, pad.key) : overview(pad)));
  pad.addEventListener("select", draw, { signal });
  function editLamps() {
    pad.select("");
    side.replaceChildren(...lampEditor(pad));
  }
  pad.addEventListener("lamps", () => pad.context.attempt(editLamps), { signal });
  draw();
}

/** @param {Pad} pad */
function overview(pad) {
  const { can, confirmed, faults = [] } = pad.data;
  /** @type {HTMLElement[]} */
  const parts = [el("h2", {}, "Tap a key to name it")];
  parts.push(...faults.map((fault) => el("p", "note bad", `The file needs a correction: ${fault}`)));
  if (can.max_bytes === 0) parts.push(el("p", {}, "The codes of this model are fixed, so there are none to find."));
  else if (pad.guessed.length > 0) {
    parts.push(el("p", {}, "A guessed code may do the wrong thing. Get the real codes in one of the ways above."));
    parts.push(guessButtons(pad));
  } else if (confirmed) {
    const undo = button(pad.context, "Undo", () => settleGuesses(pad, "unconfirm"));
    parts.push(status("good", "You have confirmed the factory codes."), el("div", "row", undo));
  } else if (!can.guessed) {
    parts.push(el("p", {}, "The keys begin with the maker's codes. If this machine has its own, use a way above."));
  } else parts.push(status("good", "No key has a guessed code."));
  if (lampsOf(pad).length > 0) {
    parts.push(
      el(
        "div",
        "row",
        button(pad.context, "Name the lamps", () => void pad.dispatchEvent(new Event("lamps"))),
      ),
    );
  }
  return parts;
}

/**
 * Returns the two ways to be rid of guessed codes without finding others.
 * @param {Pad} pad
 */
function guessButtons(pad) {
  return folded(
    "Or settle the guessed codes",
    button(pad.context, "Make them send nothing", () => settleGuesses(pad, "clear")),
    button(pad.context, "I have checked them: they are right", () => settleGuesses(pad, "confirm")),
  );
}

/**
 * @param {Pad} pad
 * @param {"confirm" | "unconfirm" | "clear"} action
 */
async function settleGuesses(pad, action) {
  const fault = await pad.post("/guesses", { action });
  if (fault) throw new Error(fault);
  pad.select("");
}

/**
 * @param {Pad} pad
 * @param {PadKey} key
 */
function keyEditor(pad, key) {
  const { can } = pad.data;
  const hasShift = can.shifted || pad.data.keys.some(({ role }) => role === "modifier");
  const flag = (/** @type {"hidden" | "confirm"} */ name, /** @type {string} */ text) =>
    choice({ name }, Boolean(key[name]), (on) => pad.context.attempt(() => pad.edit(key.name, { [name]: on })), text);
  const slots = SLOTS.filter(([slot]) => key.takes_codes && key.codes[slot] !== undefined);
  const fields = (/** @type {boolean} */ shifted) =>
    slots.filter(([slot]) => slot.startsWith("shifted") === shifted).map((slot) => codeField(pad, key, ...slot));
  const isShift = can.shifted ? !key.takes_codes : key.role === "modifier";
  return [
    el("div", "pair", labelField(pad, key), hasShift && !isShift ? labelField(pad, key, "shifted_label") : ""),
    key.role === "switch" ? "" : colorPicker(pad, key),
    el("div", "pair", ...fields(false), ...fields(true)),
    slots.length ? el("small", {}, notationHint(can.max_bytes)) : "",
    el("div", "pair", flag("confirm", "Ask first"), flag("hidden", "Hide")),
    el(
      "div",
      "row",
      button(pad.context, "Done", () => pad.select("")),
      el("small", {}, `Key ${key.name}`),
    ),
  ];
}

/** @param {number} maxBytes */
function notationHint(maxBytes) {
  return `Write a code as "G" with the quotes, 0x47 or ${maxBytes > 1 ? '"GO" ' : ""}CR. Empty sends nothing.`;
}

/**
 * @param {Pad} pad
 * @param {PadKey} key
 * @param {Slot} name
 * @param {string} title
 */
function codeField(pad, key, name, title) {
  return savedField(pad, {
    title,
    name,
    value: key.own[name] ?? key.codes[name] ?? "",
    placeholder: "nothing",
    saveOn: "change",
    save: (value) => pad.post("/key", { name: key.name, fields: { [name]: value } }),
    hint() {
      const now = pad.key ?? key;
      return (name === "send" && now.guessed) || (name === "shifted_send" && now.shifted_guessed) ? "A guess" : "";
    },
  });
}

/**
 * @param {Pad} pad
 * @param {PadKey} key
 */
function colorPicker(pad, key) {
  const swatches = ["", ...pad.data.colors].map((color) => {
    const attributes = { type: "button", class: "key", "data-color": color, "aria-label": color || "Auto" };
    const swatch = el("button", attributes, color ? "" : "Auto");
    swatch.addEventListener("click", () => pad.context.attempt(() => pad.edit(key.name, { color }).then(mark)));
    return swatch;
  });
  function mark() {
    for (const swatch of swatches)
      setAttribute(swatch, "aria-pressed", swatch.dataset.color === (pad.key?.color ?? ""));
  }
  mark();
  return el("div", { class: "swatches", role: "group", "aria-label": "Colour" }, ...swatches);
}

/** @param {Pad} pad */
function lampsOf(pad) {
  return pad.data.model.indicators.filter(({ kind }) => kind === "led" || kind === "output");
}

/** @param {Pad} pad */
function lampEditor(pad) {
  const fields = lampsOf(pad).map(({ name }) =>
    savedField(pad, {
      title: name.toUpperCase(),
      name,
      value: pad.data.lamps[name] ?? "",
      saveOn: "input",
      save: (label) => pad.post("/lamp", { name, label }),
    }),
  );
  const done = button(pad.context, "Done", () => pad.select(""));
  return [el("h2", {}, "Lamps, from the left"), el("div", "pair", ...fields), el("div", "row", done)];
}
