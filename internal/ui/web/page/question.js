// Asks the operator before a guarded key or the kiosk's power button acts. The question is not modal and
// covers no key, so that a stop key works while it is open.

import { el, setText } from "./dom.js";

/** An answer that comes sooner than this after the question is a slip or a double tap. */
const EARLIEST_MS = 400;
/** An unanswered question closes after this long, so that the next passer-by cannot answer it. */
const OPEN_MS = 10_000;
/** If the end of a hold is noticed later than this, the page has stalled and the finger may be gone. */
const STALL_MS = 500;

/**
 * @typedef {object} Request
 * @property {string} text the question
 * @property {string} answer the label of the button that agrees
 * @property {number} [holdMs] how long that button must be held before it acts
 * @property {() => boolean} valid whether the question still applies
 * @property {() => void} start is called when the operator agrees
 * @property {() => void} [end] is called after start, when the button is released or the question closes
 */

export class Question {
  #text = el("p", { id: "question-text" });
  #cancel = el("button", { type: "button", "data-action": "cancel" }, "Cancel");
  #agree = el("button", { type: "button", "data-action": "agree" });
  element = el(
    "div",
    { class: "question", role: "alertdialog", "aria-labelledby": this.#text.id, hidden: "" },
    this.#text,
    this.#cancel,
    this.#agree,
  );
  /** @type {Request | undefined} */
  #request;
  /** @type {Element | null} */
  #focusedBefore = null;
  #askedAt = 0;
  #started = false;
  #timers = { enable: 0, close: 0, hold: 0 };

  constructor() {
    const agree = this.#agree;
    const pushes = (/** @type {KeyboardEvent} */ { key }) => key === "Enter" || key === " ";
    this.#cancel.addEventListener("click", () => this.close());
    agree.addEventListener("pointerdown", (event) => event.button === 0 && this.#down());
    agree.addEventListener("keydown", (event) => {
      if (!pushes(event)) return;
      event.preventDefault(); // or a click would follow
      if (!event.repeat) this.#down();
    });
    agree.addEventListener("keyup", (event) => pushes(event) && this.#up());
    for (const type of ["pointerup", "pointercancel", "pointerleave", "blur"]) {
      agree.addEventListener(type, () => this.#up());
    }
    // A screen reader sends a click without any pointer events, and cannot hold a button.
    agree.addEventListener("click", (event) => {
      if (event.detail > 0 || (event instanceof PointerEvent && event.pointerType)) return;
      this.#start();
      this.close();
    });
    this.element.addEventListener("contextmenu", (event) => event.preventDefault());
    this.element.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      event.stopPropagation(); // the panel may have an Esc key too
      this.close();
    });
    addEventListener("blur", () => this.close());
    document.addEventListener("visibilitychange", () => this.close());
  }

  /** @param {Request} request */
  ask(request) {
    this.close();
    this.#request = request;
    this.#askedAt = Date.now(); // wall-clock time, because timers stop while a device sleeps
    this.#timers.enable = setTimeout(() => this.#agree.toggleAttribute("disabled", false), EARLIEST_MS);
    this.#timers.close = setTimeout(() => this.close(), OPEN_MS);
    setText(this.#text, request.text);
    setText(this.#agree, request.answer);
    this.#agree.disabled = true;
    this.#agree.style.setProperty("--hold", `${request.holdMs ?? 0}ms`);
    this.element.hidden = false;
    this.#focusedBefore = document.activeElement;
    this.#cancel.focus();
  }

  /** Closes an unanswered question that has ceased to apply. */
  check() {
    if (!this.#started && this.#request?.valid() === false) this.close();
  }

  /** Closes an unanswered question. */
  withdraw() {
    if (!this.#started) this.close();
  }

  close() {
    const request = this.#request;
    const started = this.#started;
    if (!request) return;
    this.#request = undefined;
    this.#started = false;
    for (const timer of Object.values(this.#timers)) clearTimeout(timer);
    this.#agree.classList.remove("down");
    const hadFocus = this.element.contains(document.activeElement);
    if (hadFocus && this.#focusedBefore instanceof HTMLElement) this.#focusedBefore.focus();
    this.element.hidden = true;
    if (started) request.end?.();
  }

  #down() {
    if (!this.#request || this.#agree.disabled || this.#agree.classList.contains("down")) return;
    this.#agree.classList.add("down");
    const { holdMs } = this.#request;
    if (!holdMs) return this.#start();
    const due = Date.now() + holdMs;
    this.#timers.hold = setTimeout(() => {
      if (Date.now() - due < STALL_MS) this.#start();
      this.close();
    }, holdMs);
  }

  #up() {
    clearTimeout(this.#timers.hold);
    this.#agree.classList.remove("down");
    if (this.#started) this.close();
  }

  #start() {
    if (this.#started) return;
    if (!this.#request?.valid() || Date.now() - this.#askedAt > OPEN_MS) return this.close();
    clearTimeout(this.#timers.close);
    this.#started = true;
    this.#request.start();
  }
}
