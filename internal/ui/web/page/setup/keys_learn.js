// Learns the codes from a working panel on a second port, one key after the other.

import { el } from "../dom.js";
import { filler, labelField, repeat, sendersOf, status } from "./keys_parts.js";
import { button, choice, field, folded, textBox } from "./parts.js";

/** @import {Pad, PadKey} from "./keys_pad.js" */

/**
 * @typedef {{press: string, release: string, repeats: number, typed: string, doubt?: string,
 *   fault?: string, held?: {delay: number, period: number}}} Reading its times are in nanoseconds
 * @typedef {object} Learning
 * @property {Reading} reading
 * @property {boolean} entries the panel sends whole entries
 * @property {string} [trouble] what is wrong with the line
 * @property {{state: "kept" | "reading" | "ended", done: number, all: number, error?: string,
 *   set?: Record<string, string>}} [messages]
 */

/**
 * @typedef {{name: string, path: string, maker?: string, product?: string,
 *   problem?: {kind: string, text: string, cure: string}}} Port
 */

const PORTS_MS = 1000;

/** @type {import("./keys.js").Way} */
export async function mountLearn(side, pad, signal) {
  const { context } = pad;
  const line = textBox("working-line", "", "Or type its name");
  const options = { rs485: false, drop_echo: false };
  const ports = el("div", "stack");
  const fillPorts = filler(ports);
  const listing = new AbortController();
  const listPorts = async () => {
    /** @type {Port[]} */
    const all = await context.get("/ports");
    const others = all.filter(
      ({ name, path, problem }) => path && problem?.kind !== "console" && ![name, path].includes(context.state.line),
    );
    fillPorts(
      others.map(({ name, problem }) => [name, problem?.text]),
      () => others.map(offer),
    );
  };
  const offer = (/** @type {Port} */ { name, path, maker, product, problem }) =>
    choice(
      { type: "radio", name: "working-port" },
      line.value === name,
      () => (line.value = name),
      el("strong", {}, [maker, product, path].filter(Boolean).join(" ")),
      el("small", {}, problem ? `${problem.text} ${problem.cure}` : ""),
    );
  repeat(AbortSignal.any([signal, listing.signal]), listPorts, () => {}, PORTS_MS);
  const connect = async () => {
    await context.post("/keys/learn/open", { line: line.value, ...options });
    listing.abort();
    if (signal.aborted) await context.post("/keys/learn/close");
    else await new Walk(side, pad, signal).start();
  };
  side.append(
    el("p", {}, "Take a working panel of the same machine type off its machine. Plug it into a second port."),
    ports,
    el("div", "row field-row", field("Second port", line), button(context, "Connect", connect, "primary")),
    el("small", {}, `It is opened at ${pad.data.port}. Nothing stored in that panel is changed.`),
    folded(
      "RS-485",
      choice({ name: "working-rs485" }, false, (on) => (options.rs485 = on), "Switch the direction with RTS"),
      choice({ name: "working-echo" }, false, (on) => (options.drop_echo = on), "The adapter hears its own bytes"),
    ),
  );
}

/** Walk takes the user through the keys: first all plain, then all shifted. */
class Walk {
  #side;
  #pad;
  #signal;
  #shifted = false;
  /** Counts the keys that were begun, so that a late answer about an earlier key is dropped. */
  #turn = 0;
  #listening = false;
  /** @type {Reading["held"]} */
  #held;
  #label = el("div");
  #heard = el("div", "stack");
  #buttons = el("div", "row");
  #messages = el("div", "stack");
  #fillHeard = filler(this.#heard);
  #fillButtons = filler(this.#buttons);
  #fillMessages = filler(this.#messages);

  /**
   * @param {HTMLElement} side
   * @param {Pad} pad
   * @param {AbortSignal} signal
   */
  constructor(side, pad, signal) {
    this.#side = side;
    this.#pad = pad;
    this.#signal = signal;
  }

  async start() {
    const pad = this.#pad;
    const signal = this.#signal;
    const { context } = pad;
    signal.addEventListener("abort", () => context.post("/keys/learn/close").catch(() => {}));
    pad.addEventListener("select", () => this.#begin(), { signal });
    this.#side.replaceChildren(this.#heard, this.#label, this.#buttons, this.#messages);
    pad.select(this.#keys[0]?.name ?? "");
    const failed = (/** @type {string} */ reason) => {
      this.#fillHeard(reason, () => [status("bad", reason)]);
      this.#fillButtons(reason, () => []);
    };
    repeat(signal, () => this.#refresh(), failed);
  }

  /** The keys that can have a code, row by row. */
  get #keys() {
    return this.#pad.data.keys.filter((key) => key.takes_codes).sort((a, b) => a.row - b.row || a.col - b.col);
  }

  /** Makes the server forget what it has heard, and then listens for the chosen key. */
  #begin() {
    const pad = this.#pad;
    const { key } = pad;
    const turn = ++this.#turn;
    this.#listening = false;
    this.#label.replaceChildren(
      key?.takes_codes ? labelField(pad, key, this.#shifted ? "shifted_label" : "label") : "",
    );
    this.#fillButtons("", () => []);
    if (!key?.takes_codes) {
      this.#showEnd();
      return;
    }
    this.#fillHeard("", () => [status("busy", "One moment…")]);
    pad.context.attempt(async () => {
      if (this.#signal.aborted) return; // the user has left meanwhile, which has closed the port
      try {
        await pad.context.post("/keys/learn/next");
        this.#listening = turn === this.#turn;
      } catch (error) {
        if (this.#signal.aborted) return;
        this.#fillHeard("failed", () => [status("bad", "The working panel is not ready. Press its Enter key.")]);
        this.#fillButtons("failed", () => [button(pad.context, "Again", () => this.#begin(), "primary")]);
        throw error;
      }
    });
  }

  #showEnd() {
    const pad = this.#pad;
    const offerShifted = pad.data.can.shifted && !this.#shifted;
    const restart = (/** @type {boolean} */ shifted) => () => {
      this.#shifted = shifted;
      pad.select(this.#keys[0].name);
    };
    const shiftUnused = async () => {
      await pad.post("/guesses", { action: "clear-shifted" });
      this.#shifted = true;
      this.#showEnd();
    };
    const text = offerShifted ? "Does the operator use the Shift key?" : "Done. To learn a key again, tap it.";
    this.#fillHeard(text, () => [status("good", el("strong", {}, text))]);
    this.#fillButtons(text, () =>
      offerShifted
        ? [
            button(pad.context, "Yes, learn the shifted keys", restart(true), "primary"),
            button(pad.context, "No", shiftUnused),
          ]
        : [],
    );
    if (!offerShifted) this.#shifted = false;
  }

  async #refresh() {
    const [turn, listening] = [this.#turn, this.#listening];
    /** @type {Learning} */
    const learning = await this.#pad.context.get("/keys/learn");
    if (this.#signal.aborted) return;
    this.#showMessages(learning.messages);
    const { key } = this.#pad;
    if (!key || !listening || turn !== this.#turn) return;
    const { reading, entries, trouble } = learning;
    this.#held = reading.held;
    this.#fillHeard([turn, reading, trouble], () => this.#describe(key, learning));
    const usable = reading.press !== "" && !reading.fault;
    const inputs = [turn, usable, reading.press, reading.release, reading.fault];
    this.#fillButtons(inputs, () => this.#choices(key, reading, entries));
  }

  /**
   * A key has one repeat for both of its codes, so the plain one decides.
   * @param {PadKey} key
   * @param {boolean} entries
   */
  #learnsRepeat(key, entries) {
    return key.takes_repeat && !entries && !this.#shifted;
  }

  /**
   * @param {PadKey} key
   * @param {Learning} learning
   */
  #describe(key, { reading, entries, trouble }) {
    const { press, release, fault, doubt } = reading;
    const place = `row ${key.row + 1}, column ${key.col + 1}`;
    const hold = this.#pad.data.can.release && !entries;
    const note = (/** @type {string | undefined} */ text) => (text ? el("p", "note", text) : "");
    if (fault) return [status("bad", fault)];
    if (!press) {
      const ask = `On the working panel, press ${this.#shifted ? "Shift, then " : ""}the marked key: ${place}.`;
      const entry = "If nothing shows here, press Enter too. In this mode a release code cannot be learnt.";
      const jog = this.#learnsRepeat(key, entries) ? ", and a jog key for 3 seconds" : "";
      const more = entries ? entry : hold ? `Hold it until its code shows here${jog}. Then let go.` : "";
      return [status("act", el("strong", {}, ask), el("span", {}, more)), note(trouble)];
    }
    const twins = sendersOf(this.#pad, press, key.name);
    const codes = el("dl", "summary heard", el("dt", {}, "Pressed"), el("dd", {}, el("code", {}, press)));
    if (hold)
      codes.append(el("dt", {}, "Released"), el("dd", {}, release ? el("code", {}, release) : "nothing so far"));
    if (this.#learnsRepeat(key, entries)) {
      const every = reading.held && `repeats every ${(reading.held.period / 1e9).toFixed(1)} s`;
      codes.append(el("dt", {}, "Held"), el("dd", {}, every ?? "no repeat so far"));
    }
    return [
      el("div", { class: "sheet", role: "status" }, codes),
      note(doubt),
      note(twins && `${twins} sends this too.`),
    ];
  }

  /**
   * @param {PadKey} key
   * @param {Reading} reading
   * @param {boolean} entries
   */
  #choices(key, { press, release, typed, fault }, entries) {
    const pad = this.#pad;
    const { context } = pad;
    const turn = this.#turn;
    const next = () => {
      const keys = this.#keys;
      if (turn === this.#turn) pad.select(keys[keys.findIndex(({ name }) => name === key.name) + 1]?.name ?? "");
    };
    const keep = (/** @type {string} */ code) => async () => {
      const prefix = this.#shifted ? "shifted_" : "";
      const learnsRelease = pad.data.can.release && !entries;
      await pad.edit(key.name, { [`${prefix}send`]: code, ...(learnsRelease && { [`${prefix}release`]: release }) });
      const refusal =
        this.#learnsRepeat(key, entries) && (await pad.post("/repeat", { name: key.name, ...this.#held }));
      if (refusal) throw new Error(refusal);
      next();
    };
    const again = button(context, "Again", () => this.#begin());
    if (fault) return [again, button(context, "Skip", next)];
    if (!press) {
      const stop = button(context, "Skip the rest", () => pad.select(""));
      return [button(context, "It sends nothing", keep("")), button(context, "Skip", next), stop];
    }
    if (entries && typed) {
      const alone = button(context, "Keep: I pressed only this key", keep(press), "primary");
      return [alone, button(context, "Keep: I pressed Enter too", keep(typed), "primary"), again];
    }
    return [
      button(context, release || !pad.data.can.release ? "Keep" : "I have let go: keep", keep(press), "primary"),
      again,
    ];
  }

  /** @param {Learning["messages"]} messages */
  #showMessages(messages) {
    const pad = this.#pad;
    if (!messages) return;
    const { state, done, all, error, set = {} } = messages;
    const changed = Object.entries(set).map(([name, value]) => ` The setting ${name} is ${value}, as on that panel.`);
    this.#fillMessages(messages, () => {
      const read = (/** @type {string} */ text) =>
        el(
          "div",
          "row",
          button(pad.context, text, () => pad.context.post("/keys/learn/messages")),
        );
      if (state === "kept") return [read("Replace the stored texts with this panel's")];
      if (state === "reading") return [status("busy", `Reading the stored texts: ${done} of ${all || "…"}`)];
      if (!error) return [status("good", `Read ${done} stored ${done === 1 ? "text" : "texts"}.`, ...changed)];
      return [status("bad", `The stored texts were not read: ${error}`), read("Read them again")];
    });
  }
}
