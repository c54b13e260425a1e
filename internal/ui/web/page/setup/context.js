// What a step of the setup page can use: the server's state and routes, live screens, and the bar
// with its problem and its next action.

import { API } from "../api.js";
import { el, setText } from "../dom.js";
import { tokenHeaders } from "../token.js";

/** @import {Font} from "../types.js" */
/** @import {Screens} from "./screens.js" */

/**
 * @typedef {object} State
 * @property {string} file
 * @property {string[]} panels the names of those in the file
 * @property {boolean} choosing the user must first say which of them to change
 * @property {string} old_name the draft's name in the file, or "" if it is not there
 * @property {string} name
 * @property {string} line
 * @property {string} model
 * @property {Record<string, string>} set
 * @property {boolean} rs485
 * @property {boolean} drop_echo
 * @property {string} silence
 * @property {string[]} set_aside what the present model cannot take of an earlier one's settings
 * @property {string} running the name under which the drafted panel runs, or ""
 * @property {boolean} serving the file holds the draft, and the panel runs from it
 */

const TIMEOUT_MS = 15000;
const POLL_MS = 500;
/** A request up to this length outlives a reload. Browsers allow 64 KiB for all such requests. */
const SMALL_BODY = 4096;

/**
 * Calls a route below /api/v1/setup. If the server refuses, it throws an error with the reason.
 * @template Answer
 * @param {string} path
 * @param {object} [body] makes it a POST
 * @returns {Promise<Answer>}
 */
export async function request(path, body) {
  const text = JSON.stringify(body ?? null);
  const response = await fetch(`${API}/setup${path}`, {
    method: body ? "POST" : "GET",
    headers: { ...tokenHeaders(), "Content-Type": "application/json" },
    body: body ? text : undefined,
    keepalive: body !== undefined && text.length < SMALL_BODY,
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => {
    throw new Error("Faceplate did not answer. Check that it still runs.");
  });
  const answer = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(answer.error ?? `Faceplate answered ${response.status}.`);
  return answer;
}

export class Context {
  #screens;
  #problem = el("p", { class: "problem", role: "alert" });
  /** Actions run one after another, so that a click on Next waits for the field that it has left. */
  #actions = Promise.resolve(true);
  /** The step's main button. A step may rename, disable or hide it. */
  next = el("button", { class: "button primary big", type: "button", id: "next" }, "Next");
  /** What the main button does before the next step opens. To stay in the step, it throws. */
  beforeNext = async () => {};
  bar = el("div", "bar", this.#problem, this.next);

  /**
   * @param {object} parts
   * @param {State} parts.state the server's, as of the last call of change
   * @param {Font} parts.font
   * @param {Screens} parts.screens
   * @param {AbortSignal} parts.signal ends when the user leaves the step
   * @param {() => void} parts.advance opens the next step, or this one afresh if it is the last
   */
  constructor({ state, font, screens, signal, advance }) {
    this.state = state;
    this.font = font;
    this.signal = signal;
    this.advance = advance;
    this.#screens = screens;
    this.next.addEventListener("click", async () => {
      if ((await this.attempt(() => this.beforeNext())) && !signal.aborted) advance();
    });
  }

  /**
   * @template Answer
   * @param {string} path
   * @returns {Promise<Answer>}
   */
  get(path) {
    return request(path);
  }

  /**
   * @template Answer
   * @param {string} path
   * @returns {Promise<Answer>}
   */
  post(path, body = {}) {
    return request(path, body);
  }

  /**
   * Posts to a route that answers with the state, and keeps that.
   * @param {string} path
   */
  async change(path, body = {}) {
    this.state = await request(path, body);
  }

  /**
   * Runs an action, shows its error in the bar, and reports whether it succeeded. An action must not
   * wait for another attempt.
   * @param {() => Promise<void> | void} action
   */
  attempt(action) {
    this.#actions = this.#actions.then(async () => {
      try {
        await action();
        setText(this.#problem, "");
        return true;
      } catch (error) {
        setText(this.#problem, sentence(error instanceof Error ? error.message : String(error)));
        return false;
      }
    });
    return this.#actions;
  }

  /**
   * Passes a route's answer to show now, and whenever it changes until the user leaves the step.
   * @template Answer
   * @param {string} path
   * @param {(answer: Answer) => void} show
   */
  async poll(path, show, intervalMs = POLL_MS) {
    for (let last = ""; !this.signal.aborted; await new Promise((resolve) => setTimeout(resolve, intervalMs))) {
      /** @type {Answer | undefined} */
      const answer = await request(path).catch(() => undefined); // the banner tells of a lost server
      if (answer === undefined || this.signal.aborted || JSON.stringify(answer) === last) continue;
      last = JSON.stringify(answer);
      show(answer);
    }
  }

  /**
   * Returns an element with the live screen of a running panel.
   * @param {string} name
   */
  screen(name, signal = this.signal) {
    return this.#screens.add(name, signal);
  }
}

/**
 * Makes a sentence of one of the server's errors.
 * @param {string} text
 */
export function sentence(text) {
  return text.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase()).replace(/[^.!?]$/, "$&.");
}
