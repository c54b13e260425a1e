// Lists the codes in a recording, for the user to give each to a key.

import { el, setAttribute, setText } from "../dom.js";
import { sentence } from "./context.js";
import { fileButton, keeper, screenText, sendersOf, status } from "./keys_parts.js";
import { bullets } from "./parts.js";

/** @import {Pad} from "./keys_pad.js" */

/**
 * @typedef {{code: string, count: number, follows: string, before: string[] | null,
 *   after: string[] | null}} Recorded
 * @typedef {{codes: Recorded[] | null, notes: string[] | null}} Recording
 */

/** @type {WeakMap<Pad, Recording>} the list stays while the user looks at another way */
const recordings = new WeakMap();

/** @type {import("./keys.js").Way} */
export function mountRecording(side, pad, signal) {
  const result = el("div", "stack");
  const intro = el("p", {}, "Use a recording of ", el("code", {}, "faceplate tap"), " or another two-way log.");
  let shown = new AbortController();
  function show() {
    shown.abort();
    shown = new AbortController();
    const recording = recordings.get(pad);
    intro.hidden = Boolean(recording?.codes);
    result.replaceChildren(...(recording ? list(pad, recording, AbortSignal.any([signal, shown.signal])) : []));
  }
  const choose = fileButton(pad, "Choose a recording", pad.data.max_recording, async (file) => {
    result.replaceChildren(status("busy", `Reading ${file.name}…`));
    try {
      recordings.set(pad, await pad.context.post("/keys/recording", file));
    } finally {
      show();
    }
  });
  side.append(intro, result, choose);
  show();
}

/**
 * @param {Pad} pad
 * @param {Recording} recording
 * @param {AbortSignal} signal
 */
function list(pad, { codes, notes }, signal) {
  const remarks = notes ? el("div", "faint", bullets(notes.map(sentence))) : "";
  if (!codes) return [status("bad", "It holds no key. Record again while someone presses the keys."), remarks];
  const detail = el("div", "stack");
  let chosen = new AbortController();
  const buttons = codes.map((recorded) => {
    const owner = el("small");
    const node = el("button", { class: "button code", type: "button" }, el("code", {}, recorded.code), owner);
    const showOwner = () => setText(owner, `${recorded.count}× ${sendersOf(pad, recorded.code)}`.trim());
    pad.addEventListener("change", showOwner, { signal });
    showOwner();
    node.addEventListener("click", () => {
      chosen.abort();
      chosen = new AbortController();
      for (const other of buttons) setAttribute(other, "aria-pressed", other === node);
      detail.replaceChildren(
        ...describe(recorded),
        keeper(pad, recorded.code, AbortSignal.any([signal, chosen.signal])),
      );
    });
    return node;
  });
  buttons[0].click();
  return [el("div", { class: "codes", role: "group", "aria-label": "Recorded codes" }, ...buttons), detail, remarks];
}

/** @param {Recorded} recorded */
function describe({ follows, before, after }) {
  return [
    before && after
      ? el("div", "screens", screenText("Before", before), screenText("After", after, before))
      : el("p", {}, "The screen did not change after this code."),
    follows ? el("p", "note", `It always came after ${follows}, so it may be that key's release.`) : "",
  ];
}
