// Step 4, Finish. It saves the file, walks through the checks with the panel running from that file,
// and gives the command that installs the service.

import { panelPath } from "../api.js";
import { el, setText } from "../dom.js";
import { bullets, button, choice, field, select, textBox } from "./parts.js";

/** @import {Context} from "./context.js" */

/**
 * @typedef {object} Finish
 * @property {string[][]} summary each is a label and its value
 * @property {string[] | null} notes the running panel's faults and cautions
 * @property {string[] | null} done the checks that are ticked
 * @property {boolean} has_keys
 * @property {{text: string, command: string}} install
 */

/** Each check has its name, what to do, and what must happen. docs/guides/replace-a-panel.md has the same. */
const CHECKS = [
  ["screen", "Restart the machine", "The whole screen must fill, and read right."],
  [
    "keys",
    "Press each key, with the machine in a safe state",
    "Each must do what its label says. If none acts, switch the panel off and on.",
  ],
  [
    "jog",
    "Hold a jog key, and close the panel's page",
    "The motion must go on while you hold it, and then stop. If not, check the key's repeat and release code.",
  ],
  ["cable", "Unplug the adapter, and plug it in again", "The panel must say so, and come back by itself."],
  ["link", "Stop the panel for a moment", "Its page must say so within 3 seconds, and come back by itself."],
];

const KEY_CHECKS = ["keys", "jog"];

const SILENCES = ["10s", "1m0s"];

/**
 * @param {HTMLElement} element
 * @param {Context} context
 */
export async function mount(element, context) {
  /** @type {Finish} */
  const finish = await context.get("/finish");
  if (context.state.serving) showChecks(element, context, finish);
  else showSummary(element, context, finish);
}

/**
 * @param {HTMLElement} element
 * @param {Context} context
 * @param {Finish} finish
 */
function showSummary(element, context, { summary }) {
  const { old_name: savedName, model, silence: oldSilence } = context.state;
  const name = textBox("name", context.state.name, model);
  const hint = savedName ? "Under a new name, it starts with a new EEPROM." : "Such as press-1.";
  const limits = new Set([...SILENCES, oldSilence].filter(Boolean));
  const options = [["", "Never"], ...[...limits].map((limit) => [limit, limit.replace(/m0s$/, "m")])];
  const silence = select("silence", options, oldSilence);
  const send = () => context.change("/options", { name: name.value, silence: silence.value });
  for (const input of [name, silence]) input.addEventListener("change", () => context.attempt(send));

  const save = async () => {
    await send();
    await context.change("/save");
    context.advance();
  };
  context.bar.append(button(context, "Save and start", save, "primary"));
  element.append(
    el(
      "div",
      "fields",
      field("Name of this panel", name, hint),
      field("Warn if the machine is silent for", silence, "Only if it writes to the screen all the time."),
    ),
    el("dl", "summary sheet", ...summary.flatMap(([label, value]) => [el("dt", {}, label), el("dd", {}, value)])),
  );
}

/**
 * @param {HTMLElement} element
 * @param {Context} context
 * @param {Finish} finish
 */
function showChecks(element, context, finish) {
  const { file, running } = context.state;
  const wanted = CHECKS.filter(([name]) => finish.has_keys || !KEY_CHECKS.includes(name));
  const done = new Set(finish.done);
  const notes = el("div", { class: "note", role: "status" });
  const left = el("p", { class: "faint", role: "status" });
  const kiosk = { class: "button big primary", href: `${panelPath(running)}/kiosk`, target: "_blank" };
  const open = el("a", kiosk, "Open the panel");
  const countChecks = () => {
    const count = wanted.filter(([name]) => !done.has(name)).length;
    setText(left, count > 0 ? `${count} of ${wanted.length} checks are still open.` : "All checks are done.");
  };

  /** @param {string[]} check */
  function item([name, action, result]) {
    /** @param {boolean} checked */
    const tick = (checked) => {
      if (checked) done.add(name);
      else done.delete(name);
      countChecks();
      context.attempt(() => context.post("/checks", { done: [...done] }));
    };
    const box = choice({ name }, done.has(name), tick, el("strong", {}, action), el("small", {}, result));
    const pause = name === "link" ? [button(context, "Stop for 5 seconds", () => context.post("/pause"))] : [];
    return el("li", {}, box, ...pause);
  }

  const change = button(context, "Rename", () => {
    element.replaceChildren();
    showSummary(element, context, finish);
  });
  const buttons = el("div", "row", open, change);
  const saved = el("div", "stack", el("h2", {}, "Saved and running"), el("code", {}, file), buttons);
  const checks = el(
    "section",
    "stack",
    el("h2", {}, "Before you leave"),
    el("ol", "checks", ...wanted.map(item)),
    left,
  );
  const top = el("div", "running", context.screen(running), saved);
  element.append(top, notes, checks, installation(context, finish.install));
  countChecks();
  context.poll("/finish", (/** @type {Finish} */ now) =>
    notes.replaceChildren(...(now.notes ? [bullets(now.notes)] : [])),
  );
}

/**
 * @param {Context} context
 * @param {Finish["install"]} install
 */
function installation(context, { text, command }) {
  const code = el("code", "command", command);
  const copy = button(context, "Copy the command", async () => {
    getSelection()?.selectAllChildren(code);
    if (!navigator.clipboard) throw new Error("The command is selected. Copy it with Ctrl-C.");
    await navigator.clipboard.writeText(command);
    setText(copy, "Copied");
  });
  return el(
    "section",
    "stack",
    el("h2", {}, "Make it start by itself"),
    el("p", {}, text),
    code,
    el("div", "row", copy),
  );
}
