// The live screens on the setup page. They share one WebSocket, which also tells the user when the
// server is out of reach or wants a token.

import { Connection } from "../connection.js";
import { Display } from "../display.js";
import { el, setAttribute } from "../dom.js";
import { showConnectionProblem } from "../notices.js";

/** @import {Font, List, Message, Snapshot} from "../types.js" */
/** @typedef {{name: string, element: HTMLElement, model?: string, display?: Display}} Screen */

export class Screens {
  /** @type {Set<Screen>} */
  #screens = new Set();
  /** @type {Map<string, Snapshot>} */
  #snapshots = new Map();
  /** @type {List | undefined} */
  #list;
  #font;
  #connection;
  #connected;

  /**
   * @param {Font} font
   * @param {() => void} connected called each time that the connection is made
   */
  constructor(font, connected) {
    this.#font = font;
    this.#connected = connected;
    this.#connection = new Connection({
      path: "/events",
      probe: "/panels",
      receive: (message) => this.#receive(message),
      lost: (problem) => {
        this.#list = undefined;
        this.#snapshots.clear();
        this.#draw();
        showConnectionProblem(problem);
      },
    });
  }

  /**
   * Returns an element that shows a panel's screen until the signal ends it.
   * @param {string} name
   * @param {AbortSignal} signal
   */
  add(name, signal) {
    /** @type {Screen} */
    const screen = { name, element: el("div", { class: "live-screen", "data-panel": name }) };
    this.#screens.add(screen);
    signal.addEventListener("abort", () => {
      screen.display?.close();
      this.#screens.delete(screen);
    });
    this.#draw();
    return screen.element;
  }

  /** @param {Message} message */
  #receive(message) {
    if (message.type === "beat") this.#connection.send(message);
    if (message.type === "screens") {
      for (const [name, snapshot] of Object.entries(message.screens)) this.#snapshots.set(name, snapshot);
    }
    if (message.type === "list") {
      if (!this.#list) this.#connected();
      this.#list = message;
      this.#connection.send({ type: "watch", names: message.panels?.map(({ name }) => name) ?? [] });
      showConnectionProblem("");
    }
    this.#draw();
  }

  #draw() {
    for (const screen of this.#screens) {
      const listed = this.#list?.panels?.find(({ name }) => name === screen.name);
      const model = listed && this.#list?.models[listed.model];
      if (model && model.name !== screen.model) {
        screen.display?.close();
        screen.model = model.name;
        screen.display = new Display(model, this.#font, screen.element);
        screen.element.replaceChildren(el("div", "bezel", screen.display.element));
      }
      setAttribute(screen.element, "data-live", listed !== undefined);
      screen.display?.show(listed && this.#snapshots.get(screen.name));
    }
  }
}
