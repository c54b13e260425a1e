// Step 3, Keys. It draws the panel, and beside it the editor or one of the ways to find key codes.

import { el, setAttribute } from "../dom.js";
import { mountEditor } from "./keys_editor.js";
import { mountFile } from "./keys_file.js";
import { mountLearn } from "./keys_learn.js";
import { Pad } from "./keys_pad.js";
import { mountRecording } from "./keys_recording.js";
import { mountTrial } from "./keys_trial.js";

/** @import {Context} from "./context.js" */

/**
 * A way fills the side next to the panel. The signal ends when the user leaves it.
 * @typedef {(side: HTMLElement, pad: Pad, signal: AbortSignal) => Promise<void> | void} Way
 */

/**
 * @param {HTMLElement} element
 * @param {Context} context
 */
export async function mount(element, context) {
  // The panel runs from here on, so that it has the machine's screen when codes are tried. The labels
  // can be edited without it, and trying reports why it does not run.
  await context.change("/run").catch(() => {});
  const pad = new Pad(context, await context.get("/keys"));
  const { can, file } = pad.data;
  if (pad.data.keys.length === 0) {
    element.append(el("p", "note", "This model has no keys. Go on to the next step."));
    return;
  }

  /** @type {[string, string, Way, unknown][]} */
  const ways = [
    ["edit", "Edit keys", mountEditor, true],
    ["file", `${file.kind} file`, mountFile, file.kind],
    ["learn", "Working panel", mountLearn, can.max_bytes],
    ["recording", "Recording", mountRecording, can.max_bytes],
    ["try", "Try codes", mountTrial, can.max_bytes],
  ];
  const tabs = el("div", { class: "ways", role: "group", "aria-label": "Ways to get the codes" });
  const body = el("div", "keys-body", pad.element, el("div"));
  let open = new AbortController();
  for (const [id, text, mountWay] of ways.filter((way) => way[3])) {
    const tab = el("button", { class: "button big", type: "button", "data-way": id }, text);
    tab.addEventListener("click", () => context.attempt(() => openWay(id, mountWay)));
    tabs.append(tab);
  }
  tabs.hidden = tabs.childElementCount === 1;
  element.append(tabs, body);
  await openWay("edit", mountEditor);

  /**
   * @param {string} id
   * @param {Way} mountWay
   */
  async function openWay(id, mountWay) {
    open.abort();
    open = new AbortController();
    for (const tab of tabs.querySelectorAll("button")) setAttribute(tab, "aria-pressed", tab.dataset.way === id);
    const side = el("div", { class: "stack side", "data-side": id });
    body.lastElementChild?.replaceWith(side);
    context.next.classList.toggle("primary", id === "edit"); // each way has a main button of its own
    pad.select("");
    await mountWay(side, pad, AbortSignal.any([open.signal, context.signal]));
  }
}
