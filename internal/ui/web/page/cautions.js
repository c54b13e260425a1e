// The banners above a screen: cautions that it may be wrong, and alerts about keys that were not
// sent.

import { el, setAttribute } from "./dom.js";

/** @import {Caution, DeliveryStatus, Status} from "./types.js" */

/** The least time for which an alert stays, so that fast typing cannot hide it. */
const ALERT_MS = 5000;

const TITLES = new Map([
  ["no-host", "No host"],
  ["incomplete", "Screen incomplete"],
  ["silent", "Host silent"],
  ["state", "EEPROM fault"],
  ["keys-unconfirmed", "Keys not checked"],
  ["lost", "Key not sent"],
  ["unconfirmed", "Key not confirmed"],
  ["waiting", "Key waiting"],
  ["dropped", "Key lost"],
]);

/**
 * @param {Caution} caution
 * @param {string} className
 * @param {() => void} [dismiss]
 */
function banner({ kind, text }, className, dismiss) {
  const words = el("p", {}, el("strong", {}, TITLES.get(kind) ?? kind), " ", el("span", {}, text));
  const node = el("div", { class: className, "data-kind": kind, title: text }, words);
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
   * Shows an alert if the panel's count of lost keys has risen.
   * @param {Status} status
   */
  countLostKeys({ lost_keys, lost_key_reason }) {
    if (lost_keys > (this.#lostKeys ?? lost_keys)) this.#showAlert("dropped", lost_key_reason ?? "");
    this.#lostKeys = lost_keys;
  }

  /**
   * Shows or clears the alert. A waiting key does not replace a recent failure.
   * @param {DeliveryStatus} delivery the outcome of a key that this page sent
   * @param {string} [reason]
   * @param {boolean} [waited] whether the key was reported as waiting before
   */
  noteKey(delivery, reason = "", waited = false) {
    if (delivery === "waiting") this.#waitingKeys++;
    if (waited) this.#waitingKeys--;
    const showsWaiting = this.#alert?.kind === "waiting";
    if (TITLES.has(delivery)) {
      const wouldHideFailure = delivery === "waiting" && !showsWaiting && !this.#alertMayEnd();
      if (!wouldHideFailure) this.#showAlert(delivery, reason);
    } else if (showsWaiting ? this.#waitingKeys === 0 : this.#alertMayEnd()) {
      this.#clear();
    }
  }

  /** Call it when the connection is lost, since a new one gets no reports on the old one's keys. */
  forgetWaitingKeys() {
    this.#waitingKeys = 0;
  }

  /**
   * @param {string} kind
   * @param {string} text
   */
  #showAlert(kind, text) {
    this.#alert = { kind, text, since: performance.now() };
    this.#draw();
  }

  #clear() {
    this.#alert = undefined;
    this.#draw();
  }

  #alertMayEnd() {
    return !this.#alert || performance.now() - this.#alert.since >= ALERT_MS;
  }

  #draw() {
    const cautions = this.#status?.cautions ?? [];
    // Redraw only after a change, so that a button is not replaced while it is being pressed.
    const wanted = JSON.stringify([cautions, this.#alert, Boolean(this.#dismiss)]);
    if (wanted === this.#drawn) return;
    this.#drawn = wanted;
    const banners = cautions.map((c) => banner(c, "caution", c.kind === "incomplete" ? this.#dismiss : undefined));
    if (this.#alert) banners.unshift(banner(this.#alert, "key-alert", () => this.#clear()));
    this.element.replaceChildren(...banners);
    setAttribute(this.element, "data-count", String(banners.length));
  }
}
