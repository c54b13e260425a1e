// One panel in the overview. To save work, it has a display only while it is scrolled into view.

import { panelPath } from "./api.js";
import { Cautions } from "./cautions.js";
import { Display } from "./display.js";
import { el, setAttribute, setText } from "./dom.js";
import { Indicators } from "./indicators.js";
import { showLine } from "./pill.js";

/** @import {Font, ListedPanel, Model, Snapshot} from "./types.js" */

/** A card that reopens within this time keeps its snapshot, since the server may not send it again. */
const KEEP_SNAPSHOT_MS = 1000;

export class Card {
  #bezel = el("div", "bezel");
  #stage = el("div", "stage", this.#bezel);
  #line = el("code");
  #warnings = el("span", "warnings");
  #pill = el("span", "pill");
  #cautions = new Cautions();
  #font;
  /** @type {{display: Display, lamps: Indicators} | undefined} */
  #face;
  /** @type {Snapshot | undefined} */
  #snapshot;
  /** @type {Record<string, string> | undefined} */
  #lampLabels;
  #live = false;
  #closedAt = 0;
  /** The text that the overview's filter searches. */
  words = "";

  /**
   * @param {string} name
   * @param {Model} model
   * @param {Font} font
   */
  constructor(name, model, font) {
    this.model = model;
    this.#font = font;
    this.element = el(
      "a",
      { class: "card sheet", href: panelPath(name), "data-panel": name },
      this.#stage,
      el("div", "caption", el("h2", {}, name), this.#pill),
      el("div", "caption small", el("span", {}, model.title), this.#warnings, this.#line),
      this.#cautions.element,
    );
    this.#stage.dataset.glass = model.glass;
  }

  /** @param {ListedPanel | undefined} status none when the server is out of reach */
  setStatus(status) {
    this.#live = status !== undefined && !status.stale;
    showLine(this.#pill, status);
    this.#cautions.show(this.#live ? status : undefined);
    setAttribute(this.#stage, "data-live", this.#live);
    if (status) {
      this.#lampLabels = status.lamps;
      setText(this.#line, status.line);
      setText(this.#warnings, status.warnings ? `⚠ ${status.warnings}` : "");
      const kinds = status.cautions?.map(({ kind }) => `caution ${kind}`) ?? [];
      this.words = [status.name, status.model, this.model.title, status.line, ...kinds].join(" ").toLowerCase();
    }
    this.show(status && this.#snapshot);
  }

  /** @param {Snapshot | undefined} snapshot */
  show(snapshot) {
    this.#snapshot = snapshot;
    this.#face?.display.show(this.#live ? snapshot : undefined);
    this.#face?.lamps.setLabels(this.#lampLabels);
    this.#face?.lamps.show(this.#live ? snapshot : undefined);
  }

  open() {
    if (this.#face) return;
    const leds = this.model.indicators.filter(({ kind }) => kind === "led");
    this.#face = { display: new Display(this.model, this.#font, this.#stage), lamps: new Indicators(leds, "lamp") };
    this.#bezel.append(this.#face.display.element);
    this.#stage.append(this.#face.lamps.element);
    this.show(Date.now() - this.#closedAt < KEEP_SNAPSHOT_MS ? this.#snapshot : undefined);
  }

  close() {
    this.#face?.display.close();
    this.#face?.lamps.element.remove();
    if (this.#face) this.#closedAt = Date.now();
    this.#face = undefined;
  }
}
