// Draws a panel that is not connected to anything, for an editor of its labels. The page must link
// page.css, housing.css, keypad.css, kiosk.css and cautions.css.

import { el, setAttribute } from "./dom.js";
import { Housing } from "./housing.js";
import { KeyCaps } from "./keycaps.js";
import { READABLE } from "./label.js";

/** @import {Font, Key, Model, Snapshot} from "./types.js" */

/**
 * @typedef {object} PanelContent
 * @property {Key[]} keys each with its legend, shifted, color, hidden and confirm
 * @property {Record<string, string>} [lamps] the labels of indicators, by name
 * @property {Snapshot} [snapshot] what the display shows; without one it is dark
 * @property {string} [name] the text of the name plate
 * @property {string} [selected] the name of the key to highlight
 */

/**
 * drawPanel returns a panel's element, and a function that draws its content anew after each edit. A hidden
 * key is drawn as an outline, so that it can be picked. No key sends anything.
 * @param {Model} model as in a hello message
 * @param {Font} font from loadFont in api.js
 * @param {(name: string) => void} [pick] is called when a key is clicked
 */
export function drawPanel(model, font, pick) {
  const caps = new KeyCaps();
  const housing = new Housing(font, caps.element, el("div", "cautions"));
  housing.element.classList.add("preview");
  caps.shiftKey = model.shift_key ?? "";
  caps.element.addEventListener("click", ({ target }) => {
    const name = target instanceof HTMLElement && target.dataset.key;
    if (name) pick?.(name);
  });

  /** @param {PanelContent} content */
  function show({ keys, lamps, snapshot, name = "", selected }) {
    housing.describe({ name, model, may: { press: true } });
    housing.show({ snapshot, status: { lamps } });
    caps.setKeys(keys);
    for (const [key, button] of caps.buttons) setAttribute(button, "aria-current", key === selected);
  }
  return { element: housing.element, show, caps };
}

/** @type {{model: string, frame: HTMLElement, panel: ReturnType<typeof drawPanel>} | undefined} */
let trial;

/**
 * checkLabels says which labels would be too small or cut in a kiosk of 800×480 pixels. It lays out such a
 * kiosk out of sight, in this browser's fonts. Hidden keys are left out.
 * @param {Model} model as in a hello message
 * @param {Key[]} keys all keys of the panel
 * @param {Record<string, string>} [lamps] the labels of indicators, which take room too
 * @returns {Map<string, "small" | "cut">} the problem of each key that has one, by name
 */
export function checkLabels(model, keys, lamps) {
  if (trial?.model !== JSON.stringify(model)) {
    trial = { model: JSON.stringify(model), frame: el("div", "kiosk kiosk-trial"), panel: drawPanel(model, {}) };
    trial.frame.append(trial.panel.element);
  }
  document.body.append(trial.frame);
  trial.panel.show({ keys, lamps });
  const fitted = trial.panel.caps.fitted();
  trial.frame.remove();

  const problems = new Map();
  for (const { key, legend, shifted } of fitted.filter(({ key }) => !key.hidden)) {
    if (legend.cut || shifted.cut) problems.set(key.name, "cut");
    else if (Math.min(legend.size, shifted.size) < READABLE) problems.set(key.name, "small");
  }
  return problems;
}
