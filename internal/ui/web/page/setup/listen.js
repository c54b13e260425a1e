// Step 2, Listen. It follows the server's search for the line's settings, and shows the best guesses
// side by side. A user who knows the settings enters them instead.

import { el, setText } from "../dom.js";
import { sentence } from "./context.js";
import { bullets, button, folded } from "./parts.js";
import { settingsForm } from "./settings.js";

/** @import {Context, State} from "./context.js" */
/** @import {ModelChoice} from "./settings.js" */

/**
 * @typedef {{panel: string, title: string, settings: string[] | null}} Guess
 * @typedef {object} Search
 * @property {number} number tells a search from the one before
 * @property {State} state
 * @property {"idle" | "searching" | "ended"} phase
 * @property {string} trying
 * @property {number} bytes
 * @property {number} restarts
 * @property {boolean} waiting the machine has gone quiet, and must be restarted
 * @property {boolean} heard something has arrived
 * @property {string} found the line's settings
 * @property {Guess[] | null} guesses
 * @property {string} problem
 * @property {string[] | null} notes
 */

const NOTHING_ARRIVES = [
  "Switch the machine off and on. Many draw their screen only at the start.",
  "Swap the receive and transmit wires. On RS-485, swap A and B.",
  "Check that ground is connected.",
  "Check that the adapter suits the line: RS-232, RS-422, RS-485 or current loop.",
  "Some machines stay silent until the panel speaks. Then enter the settings by hand.",
];

/**
 * @param {HTMLElement} element
 * @param {Context} context
 */
export async function mount(element, context) {
  /** @type {ModelChoice[]} */
  const models = await context.get("/models");
  const status = el("div", { class: "status", role: "status" });
  const counter = el("p", "faint");
  const body = el("div", "stack");
  let drawn = "";
  let screens = new AbortController();
  context.signal.addEventListener("abort", () => screens.abort());

  /** @param {string} action */
  const send = (action) => async () => show(await context.post(`/listen/${action}`));
  const byHand = () => button(context, "Enter the settings by hand", send("skip"));

  /** @param {Search} search */
  function show(search) {
    const { phase, trying, bytes } = search;
    setText(counter, phase === "searching" ? `${trying ? `Trying ${trying}. ` : ""}${bytes} bytes so far.` : "");
    const view = JSON.stringify({ ...search, trying: "", bytes: 0, state: undefined });
    if (view === drawn) return;
    drawn = view;
    context.state = search.state;
    screens.abort();
    screens = new AbortController();
    context.next.hidden = phase !== "idle";
    if (phase === "idle") showSettings();
    else if (phase === "searching") showProgress(search);
    else if (search.guesses) showGuesses(search);
    else showFailure(search);
  }

  /**
   * @param {string} level
   * @param {string} headline
   * @param {string} text
   */
  function say(level, headline, text) {
    status.dataset.level = level;
    status.replaceChildren(el("h2", {}, headline), el("p", {}, text));
  }

  function showSettings() {
    status.replaceChildren();
    const again = button(context, "Find them by listening", send("start"));
    body.replaceChildren(settingsForm(context, models), el("div", "row", again));
  }

  /** @param {Search} search */
  function showProgress({ waiting, restarts, heard }) {
    if (!waiting) say("busy", "Listening…", "Nothing is sent to the machine.");
    else if (restarts > 1) say("act", "Restart the machine again", "Or make its screen change. Nothing is sent.");
    else say("act", "Restart the machine now", "Or make its screen change. Nothing is sent.");
    const help = folded("Nothing arrives?", bullets(NOTHING_ARRIVES));
    help.open = waiting && !heard;
    const stop = heard ? [button(context, "Stop and show the best guess", send("stop"))] : [];
    body.replaceChildren(el("div", "row", ...stop, byHand()), help);
  }

  /** @param {Search} search */
  function showGuesses({ found, guesses, problem, notes }) {
    say("good", "Which screen reads right?", "If several do, take the old panel's model.");
    body.replaceChildren(
      el("div", "guesses", ...(guesses ?? []).map(card)),
      ...(problem ? [el("p", "note", sentence(problem))] : []),
      el("div", "row", button(context, "Listen again", send("start")), byHand(), el("p", "found faint", found)),
      ...(notes ? [folded("Details", bullets(notes))] : []),
    );
  }

  /**
   * @param {Guess} guess
   * @param {number} index
   */
  function card({ panel, title, settings }, index) {
    const pick = async () => {
      await context.change("/listen/pick", { panel });
      if (context.state.set_aside.length === 0) context.advance();
    };
    const take = button(context, "This one", pick, index === 0 ? "primary" : "");
    take.setAttribute("aria-label", `This one: ${title} ${settings?.join(" ") ?? ""}`);
    const caption = el("div", {}, el("h3", {}, title), el("small", {}, settings?.join(", ") ?? ""));
    return el("div", "guess sheet", context.screen(panel, screens.signal), caption, take);
  }

  /** @param {Search} search */
  function showFailure({ problem, notes, heard }) {
    say("bad", "No settings found", sentence(problem));
    body.replaceChildren(
      el("div", "row", button(context, "Listen again", send("start"), "primary"), byHand()),
      ...(notes ? [bullets(notes)] : []),
      ...(heard ? [] : [folded("Nothing arrives?", bullets(NOTHING_ARRIVES))]),
    );
  }

  element.append(status, counter, body);
  await send("enter")();
  context.poll("/listen", show);
}
