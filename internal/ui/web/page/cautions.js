// Why a screen may be wrong, and what became of a key that did not go out.

import { el, setAttribute } from "./dom.js";

/** @import {Caution, Fate, Status} from "./types.js" */

/** The least time for which an alert stays, so that fast typing cannot hide it. */
const ALERT_MS = 5000;

const TITLES = new Map([
  ["no-host", "No host"],
  ["incomplete", "Screen incomplete"],
  ["silent", "Host silent"],
  ["state", "EEPROM fault"],
  ["lost", "Key not sent"],
  ["unconfirmed", "Key not confirmed"],
  ["waiting", "Key waiting"],
  ["dropped", "Key lost"],
]);

/**
 * @param {Caution} caution
 * @param {string} look
 * @param {() => void} [dismiss]
 */
function banner({ kind, text }, look, dismiss) {
  const words = el("p", {}, el("strong", {}, TITLES.get(kind) ?? kind), " ", el("span", {}, text));
  const node = el("div", { class: look, "data-kind": kind, title: text }, words);
  if (dismiss) {
    const button = el("button", { type: "button", "data-action": "dismiss" }, "Dismiss");
    button.addEventListener("click", dismiss);
    node.append(button);
  }
  return node;
}

export class Cautions {
  element = el("div", { class: "cautions", role: "alert" });
  /** @type {Status | undefined} */
  #status;
  /** @type {(() => void) | undefined} */
  #dismiss;
  /** @type {(Caution & {since: number}) | undefined} */
  #alert;
  /** @type {number | undefined} */
  #lostKeys;
  #waitingKeys = 0;
  #drawn = "";

  /**
   * @param {Status | undefined} status none when the panel is not live
   * @param {() => void} [dismiss] ends the caution that the screen is incomplete
   */
  show(status, dismiss) {
    this.#status = status;
    this.#dismiss = dismiss;
    this.#draw();
  }

  /**
   * Raises an alert when the panel has lost a key that it had taken.
   * @param {Status} status
   */
  countLostKeys({ lost_keys, lost_key_reason }) {
    if (lost_keys > (this.#lostKeys ?? lost_keys)) this.#raise("dropped", lost_key_reason ?? "");
    this.#lostKeys = lost_keys;
  }

  /**
   * @param {Fate} fate what became of a key of this page
   * @param {string} [reason]
   * @param {boolean} [waited] whether the key was reported as waiting before
   */
  noteKey(fate, reason = "", waited = false) {
    if (fate === "waiting") this.#waitingKeys++;
    if (waited) this.#waitingKeys--;
    const showsWaiting = this.#alert?.kind === "waiting";
    if (TITLES.has(fate)) {
      const hidesWorse = fate === "waiting" && !showsWaiting && !this.#alertWasSeen();
      if (!hidesWorse) this.#raise(fate, reason);
    } else if (showsWaiting ? this.#waitingKeys === 0 : this.#alertWasSeen()) {
      this.#clear();
    }
  }

  /** A new connection is not told of the keys of an old one. */
  forgetWaitingKeys() {
    this.#waitingKeys = 0;
  }

  /**
   * @param {string} kind
   * @param {string} text
   */
  #raise(kind, text) {
    this.#alert = { kind, text, since: performance.now() };
    this.#draw();
  }

  #clear() {
    this.#alert = undefined;
    this.#draw();
  }

  #alertWasSeen() {
    return !this.#alert || performance.now() - this.#alert.since >= ALERT_MS;
  }

  #draw() {
    const cautions = this.#status?.cautions ?? [];
    // Equal banners stay, so that a button is not replaced under a finger.
    const wanted = JSON.stringify([cautions, this.#alert, Boolean(this.#dismiss)]);
    if (wanted === this.#drawn) return;
    this.#drawn = wanted;
    const banners = cautions.map((c) => banner(c, "caution", c.kind === "incomplete" ? this.#dismiss : undefined));
    if (this.#alert) banners.unshift(banner(this.#alert, "key-alert", () => this.#clear()));
    this.element.replaceChildren(...banners);
    setAttribute(this.element, "data-count", String(banners.length));
  }
}
