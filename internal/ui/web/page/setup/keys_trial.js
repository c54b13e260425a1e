// Tries single codes on the machine. The server sends one only for a fresh ticket, and issues tickets
// only to the page that has confirmed that the machine is safe.

import { el, setAttribute, setText } from "../dom.js";
import { filler, keeper, repeat, screenText, status } from "./keys_parts.js";
import { button, choice, field, folded, textBox } from "./parts.js";

/** @import {Pad} from "./keys_pad.js" */
/** @import {DeliveryStatus} from "../types.js" */

/**
 * @typedef {{code: string, delivery: DeliveryStatus, reason?: string, before: string[]}} Attempt
 * @typedef {{reason: string, codes: {code: string, label: string}[]}} Group
 * @typedef {object} TrialState
 * @property {{number: number} | null} ticket
 * @property {number} seconds for which the confirmation still counts
 * @property {number} minutes for which a new one counts
 * @property {boolean} connected
 * @property {string[]} screen
 * @property {Attempt | null} latest
 * @property {string[] | null} tried
 * @property {Group[]} groups the first is of the codes that the screen names, and may be empty
 */

/** @type {import("./keys.js").Way} */
export async function mountTrial(side, pad, signal) {
  // A restart would take the line from the machine for a moment, and new labels do not need one.
  pad.context.state = await pad.context.get("/state");
  if (!pad.context.state.running) await pad.context.change("/run");
  await new Trial(side, pad, signal).start();
}

class Trial {
  #side;
  #pad;
  #signal;
  /** It is kept nowhere else, so a reload asks the user again. */
  #confirmation = "";
  /** @type {TrialState | undefined} */
  #state;
  #sends = 0;
  #keeping = new AbortController();
  #screens = el("div", "screens");
  #outcome = el("p", { class: "outcome", role: "status" });
  #keep = el("div", "keep-room");
  /** @type {HTMLElement} the row of the codes that the screen names */
  #named = el("div");
  #clock = el("small");
  #fillSide;
  #fillScreens = filler(this.#screens);
  #fillKeep = filler(this.#keep);

  /**
   * @param {HTMLElement} side
   * @param {Pad} pad
   * @param {AbortSignal} signal
   */
  constructor(side, pad, signal) {
    this.#side = side;
    this.#fillSide = filler(side);
    this.#pad = pad;
    this.#signal = signal;
    // A held Enter key would click a button again and again.
    side.addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && event.preventDefault());
  }

  async start() {
    await this.#refresh();
    const failed = (/** @type {string} */ reason) => {
      this.#state = undefined;
      this.#fillSide(reason, () => [status("bad", reason)]);
    };
    repeat(this.#signal, () => this.#refresh(), failed);
  }

  async #refresh() {
    const confirmation = this.#confirmation;
    const sends = this.#sends;
    /** @type {TrialState} */
    const state = await this.#pad.context.post("/keys/try/state", { confirmation });
    if (confirmation === this.#confirmation && sends === this.#sends && !this.#signal.aborted) this.#show(state);
  }

  /** @param {TrialState} state */
  #show(state) {
    this.#state = state;
    const { ticket, connected, screen, latest, tried, seconds } = state;
    if (!ticket) {
      this.#fillSide(["ask", connected], () => this.#question(state));
      return;
    }
    this.#fillSide("try", () => [el("div", "stack watch", this.#screens, this.#outcome), ...this.#list(state.groups)]);
    this.#addNamed(state.groups[0]);
    const before = latest?.before ?? screen;
    this.#fillScreens([screen, before], () => [screenText("Before", before), screenText("Now", screen, before)]);
    setText(this.#outcome, describe(latest));
    setAttribute(this.#outcome, "data-delivery", latest?.delivery ?? "");
    this.#fillKeep([ticket.number, latest?.delivery], () => {
      this.#keeping.abort();
      this.#keeping = new AbortController();
      const signal = AbortSignal.any([this.#signal, this.#keeping.signal]);
      return latest?.delivery === "sent" ? [keeper(this.#pad, latest.code, signal)] : [];
    });
    for (const node of this.#side.querySelectorAll("[data-code]")) {
      node.toggleAttribute("data-tried", Boolean(tried?.includes(node.getAttribute("data-code") ?? "")));
    }
    setText(this.#clock, `You will be asked about safety again in ${Math.ceil(seconds / 60)} min.`);
  }

  /** @param {TrialState} state */
  #question({ connected, minutes }) {
    if (!connected)
      return [status("bad", "The machine is not connected. Check the cable, and that it is switched on.")];
    const { context } = this.#pad;
    const start = button(context, "Start trying", () => this.#confirm(), "primary");
    start.disabled = true;
    const boxes = [
      ["safe", "The machine is in a safe state, and nobody is in its reach."],
      ["stop", "The emergency stop is within my reach."],
    ].map(([name, text]) =>
      choice({ name }, false, () => (start.disabled = boxes.some((box) => !box.querySelector(":checked"))), text),
    );
    return [
      status("act", el("strong", {}, "A code may start a motion whose stop code you do not know yet.")),
      ...boxes,
      el("div", "row", start, el("small", {}, `This counts for ${minutes} minutes.`)),
    ];
  }

  async #confirm() {
    this.#confirmation = await this.#pad.context.post("/keys/try/confirm");
    await this.#refresh();
  }

  /**
   * Lists the codes. The list then stands still, so that no code moves under a finger.
   * @param {Group[]} groups
   */
  #list(groups) {
    const [named, likely, ...others] = groups.map(({ reason, codes }) =>
      el(
        "div",
        { role: "group", "aria-label": reason },
        el("small", {}, reason),
        el("div", "codes", ...this.#buttons(codes)),
      ),
    );
    this.#named = /** @type {HTMLElement} */ (named.lastElementChild);
    this.#named.classList.add("one-row");
    const own = textBox("own-code", "", '"G" or 0x47');
    const ownRow = el(
      "div",
      "row field-row",
      field("Any other code", own),
      this.#sendButton("Send", () => own.value),
    );
    return [named, likely, this.#keep, folded("More codes", ...others, ownRow), this.#clock];
  }

  /**
   * Adds the codes that a later screen names to the end of their row.
   * @param {Group} named
   */
  #addNamed({ codes }) {
    const listed = [...this.#named.querySelectorAll("button")].map((node) => node.dataset.code);
    this.#named.append(...this.#buttons(codes.filter(({ code }) => !listed.includes(code))));
  }

  /** @param {Group["codes"]} codes */
  #buttons(codes) {
    return codes.map(({ code, label }) => this.#sendButton(label, () => code, { "data-code": code }));
  }

  /**
   * @param {string} text
   * @param {() => string} code
   * @param {Record<string, string>} [attributes]
   */
  #sendButton(text, code, attributes) {
    const { context } = this.#pad;
    const node = el("button", { class: "button code", type: "button", ...attributes }, text);
    node.addEventListener("click", ({ detail }) => {
      if (detail > 1) return; // the second half of a double click
      // The request leaves at once, with the ticket of this moment. It waits for no other action.
      const sent = context
        .post("/keys/try/send", { ticket: this.#state?.ticket, code: code() })
        .then((/** @type {TrialState} */ state) => {
          this.#sends++;
          this.#show(state);
        });
      sent.catch(() => {}); // the attempt reports it
      context.attempt(() => sent);
    });
    return node;
  }
}

/** @param {Attempt | null} attempt */
function describe(attempt) {
  if (!attempt) return "One tap sends one code.";
  const { code, delivery, reason } = attempt;
  if (delivery === "sent") return `Sent ${code}. To keep it, tap its key.`;
  if (delivery === "waiting") return `${code} waits for the machine…`;
  const fate = delivery === "unconfirmed" ? "may not have arrived" : "was not sent";
  return `${code} ${fate}${reason ? `: ${reason}` : ""}.`;
}
