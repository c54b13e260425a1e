// Which keys this page holds down, and with what. A key is down while any finger is on it.

/** @import {KeyAction} from "./types.js" */

export class Fingers {
  /** @type {Map<string, string>} the key under each pointer, keyboard key or latch */
  #keys = new Map();
  #send;
  #changed;

  /**
   * @param {(key: string, action: KeyAction) => void} send
   * @param {() => void} changed
   */
  constructor(send, changed) {
    this.#send = send;
    this.#changed = changed;
    addEventListener("blur", () => this.liftAll());
    addEventListener("pagehide", () => this.liftAll());
    document.addEventListener("visibilitychange", () => this.liftAll());
  }

  /** @param {string} key */
  holds(key) {
    return [...this.#keys.values()].includes(key);
  }

  /** @param {string} finger */
  keyUnder(finger) {
    return this.#keys.get(finger);
  }

  /**
   * @param {string} finger
   * @param {string} key
   */
  put(finger, key) {
    this.lift(finger);
    const wasDown = this.holds(key);
    this.#keys.set(finger, key);
    if (!wasDown) this.#send(key, "down");
    this.#changed();
  }

  /** @param {string} finger */
  lift(finger) {
    const key = this.#keys.get(finger);
    if (key === undefined) return;
    this.#keys.delete(finger);
    if (!this.holds(key)) this.#send(key, "up");
    this.#changed();
  }

  liftAll() {
    for (const finger of [...this.#keys.keys()].reverse()) this.lift(finger);
  }
}
