// A WebSocket to the server. It treats silence as a lost connection, and reconnects indefinitely.

import { API, statusOf } from "./api.js";
import { askForToken, closeTokenForm, subprotocols } from "./token.js";

/** @import {Message} from "./types.js" */

const SILENCE_MS = 2000; // four beats
const HANDSHAKE_MS = 5000;
const RETRY_MS = 700;
const UNAUTHORIZED = 401;

export const LOST = "Connection lost. Reconnecting…";
const PROBLEMS = new Map([
  [UNAUTHORIZED, "Not connected: a token is needed."],
  [403, "Not connected: the server refuses this address."],
  [404, "Not connected: the server has no panel of this name."],
]);

/**
 * @typedef {object} ConnectionOptions
 * @property {string} path of the WebSocket
 * @property {string} probe a path whose status tells why the WebSocket failed
 * @property {(message: Message) => void} receive
 * @property {(problem: string) => void} lost
 */

export class Connection {
  #options;
  /** @type {WebSocket | undefined} */
  #socket;
  #watchdog = 0;
  #lastMessageAt = 0; // wall-clock time, because timers stop while a device sleeps

  /** @param {ConnectionOptions} options */
  constructor(options) {
    this.#options = options;
    document.addEventListener("visibilitychange", () => this.#dropIfSilent());
    document.addEventListener("resume", () => this.#dropIfSilent());
    addEventListener("pagehide", () => this.#drop());
    this.#connect();
  }

  /**
   * Sends the message if the socket is open, and reports whether it did. Nothing is queued for later.
   * @param {object} message
   */
  send(message) {
    this.#dropIfSilent();
    if (this.#socket?.readyState !== WebSocket.OPEN) return false;
    this.#socket.send(JSON.stringify(message));
    return true;
  }

  #connect() {
    const socket = new WebSocket(location.origin.replace(/^http/, "ws") + API + this.#options.path, subprotocols());
    this.#socket = socket;
    this.#expectWithin(HANDSHAKE_MS);
    socket.onopen = closeTokenForm;
    socket.onclose = () => this.#drop();
    socket.onmessage = (event) => {
      this.#dropIfSilent(); // messages that queued up while the device slept are out of date
      if (this.#socket !== socket) return;
      this.#lastMessageAt = Date.now();
      this.#expectWithin(SILENCE_MS);
      this.#options.receive(JSON.parse(event.data));
    };
  }

  /** @param {number} ms */
  #expectWithin(ms) {
    clearTimeout(this.#watchdog);
    this.#watchdog = setTimeout(() => this.#drop(), ms);
  }

  #dropIfSilent() {
    if (this.#lastMessageAt && Date.now() - this.#lastMessageAt > SILENCE_MS) this.#drop();
  }

  async #drop() {
    const socket = this.#socket;
    if (!socket) return;
    const wasLive = this.#lastMessageAt !== 0;
    this.#socket = undefined;
    this.#lastMessageAt = 0;
    clearTimeout(this.#watchdog);
    socket.onopen = socket.onclose = socket.onmessage = null;
    socket.close();
    this.#options.lost(wasLive ? LOST : await this.#diagnose());
    setTimeout(() => this.#connect(), RETRY_MS);
  }

  /** Asks over HTTP why the WebSocket failed, because the browser does not say. */
  async #diagnose() {
    const offered = subprotocols().join();
    const status = await statusOf(this.#options.probe);
    if (status === UNAUTHORIZED && offered === subprotocols().join()) askForToken();
    return PROBLEMS.get(status) ?? LOST;
  }
}
