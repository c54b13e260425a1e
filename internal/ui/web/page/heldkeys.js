// Tracks which keys this page holds down. Each is held by one or more sources: a pointer, a key of
// the computer's keyboard, or a latch. A key is released when its last source releases it.

/** @import {KeyAction} from "./types.js" */

export class HeldKeys {
  /** @type {Map<string, string>} the key that each source holds */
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
    addEventListener("blur", () => this.releaseAll());
    addEventListener("pagehide", () => this.releaseAll());
    document.addEventListener("visibilitychange", () => this.releaseAll());
  }

  /** @param {string} key */
  holds(key) {
    return [...this.#keys.values()].includes(key);
  }

  /** @param {string} source */
  keyOf(source) {
    return this.#keys.get(source);
  }

  /**
   * @param {string} source
   * @param {string} key
   */
  hold(source, key) {
    this.release(source);
    const wasDown = this.holds(key);
    this.#keys.set(source, key);
    if (!wasDown) this.#send(key, "down");
    this.#changed();
  }

  /** @param {string} source */
  release(source) {
    const key = this.#keys.get(source);
    if (key === undefined) return;
    this.#keys.delete(source);
    if (!this.holds(key)) this.#send(key, "up");
    this.#changed();
  }

  releaseAll() {
    for (const source of [...this.#keys.keys()].reverse()) this.release(source);
  }
}
