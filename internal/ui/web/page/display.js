// The display. It is a canvas that is repainted only when its content changes, covered by invisible
// text for selecting and for screen readers.

import { el, setText } from "./dom.js";
import { extent, fit, hasBlockCursor, Matrix } from "./matrix.js";
import { digitsOf, Segments } from "./segments.js";

/** @import {Font, Model, Snapshot} from "./types.js" */

const CURSOR_PERIOD_MS = 820;
const SMALLEST_DOT = 2;
/** A display with more columns than this needs a wider housing to be legible. */
const USUAL_COLS = 40;
/** A display that is this many times as wide as it is high needs the whole width of a kiosk. */
const LONG_ASPECT = 5.5;

export class Display {
  #canvas = el("canvas", { class: "glass", "aria-hidden": "true" });
  #text = el("pre", "screen-text");
  element = el("div", "window", this.#canvas, this.#text);
  #model;
  #font;
  #container;
  #observer = new ResizeObserver(([entry]) => this.#resize(entry));
  /** @type {Matrix | Segments | undefined} */
  #matrix;
  /** @type {Snapshot | undefined} */
  #snapshot;
  #paintedState = "";
  #phase = true;
  #period = 0;
  #blinkTimer = 0;
  #frame = 0;

  /**
   * @param {Model} model
   * @param {Font} font
   * @param {HTMLElement} container an ancestor, whose styles depend on the display's type and size
   */
  constructor(model, font, container) {
    this.#model = model;
    this.#font = font;
    this.#container = container;
    container.dataset.glass = model.glass;
    this.#setSize(model.rows, model.cols);
  }

  /**
   * @param {number} rows
   * @param {number} cols
   */
  #setSize(rows, cols) {
    this.#model = { ...this.#model, rows, cols };
    this.#matrix = undefined;
    const { width, height } = extent(this.#model);
    this.#container.style.setProperty("--aspect", String(width / height));
    this.#container.classList.toggle("many-columns", cols > USUAL_COLS);
    this.#container.classList.toggle("long-display", width / height > LONG_ASPECT);
    // Observing afresh calls #resize even if the canvas keeps its size.
    this.#observer.disconnect();
    try {
      this.#observer.observe(this.#canvas, { box: "device-pixel-content-box" });
    } catch {
      this.#observer.observe(this.#canvas); // Safari does not support that box
    }
  }

  /** @param {Snapshot | undefined} snapshot none when the panel is not live */
  show(snapshot) {
    const { display, backlight, contrast, brightness } = snapshot?.indicators ?? {};
    const { rows, cells, cursor, off } = snapshot ?? {};
    const period = blinkPeriod(snapshot);
    const state = JSON.stringify([rows, cells, cursor, off, display, backlight, contrast, brightness, period]);
    if (state === this.#paintedState) return;
    this.#paintedState = state;
    this.#snapshot = snapshot;
    if (rows?.length) {
      // A setting can make the panel's size differ from the model's default.
      const cols = (snapshot?.points ? digitsOf(rows[0]) : [...rows[0]]).length;
      if (rows.length !== this.#model.rows || cols !== this.#model.cols) this.#setSize(rows.length, cols);
    }
    setText(this.#text, rows?.join("\n") ?? "");
    this.#blinkEvery(period);
    if (snapshot) this.#paintSoon();
    // Paint at once: a hidden tab gets no animation frames, and must not show old text when it
    // returns.
    else this.#paint();
  }

  close() {
    this.#observer.disconnect();
    this.#blinkEvery(0);
    cancelAnimationFrame(this.#frame);
    this.element.remove();
  }

  /** @param {number} period */
  #blinkEvery(period) {
    if (period === this.#period) return;
    this.#period = period;
    this.#phase = true;
    clearInterval(this.#blinkTimer);
    if (!period) return;
    this.#blinkTimer = setInterval(() => {
      this.#phase = !this.#phase;
      this.#paintSoon();
    }, period / 2);
  }

  /** @param {ResizeObserverEntry} entry */
  #resize(entry) {
    const box = entry.contentRect;
    if (!box.width || !box.height) return;
    const scale = Math.max(devicePixelRatio, (SMALLEST_DOT * extent(this.#model).width) / box.width);
    const exact = entry.devicePixelContentBoxSize?.[0];
    const useExact = exact && Math.abs(exact.inlineSize - box.width * scale) <= 1;
    this.#canvas.width = useExact ? exact.inlineSize : Math.round(box.width * scale);
    this.#canvas.height = useExact ? exact.blockSize : Math.round(box.height * scale);
    const geometry = fit(this.#model, this.#canvas.width, this.#canvas.height);
    for (const [name, pixels] of Object.entries(geometry)) {
      this.#canvas.dataset[name] = String(pixels);
      this.#text.style.setProperty(`--${name}`, `${pixels / scale}px`);
    }
    const segmented = this.#model.glass === "seven-segment";
    this.#matrix = segmented ? new Segments(this.#model, geometry) : new Matrix(this.#model, this.#font, geometry);
    this.#paint();
  }

  #paintSoon() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#paint();
    });
  }

  #paint() {
    const context = this.#canvas.getContext("2d");
    if (context) this.#matrix?.paint(context, this.#snapshot, this.#phase);
  }
}

/** @param {Snapshot | undefined} snapshot */
function blinkPeriod(snapshot) {
  if (!snapshot) return 0;
  if (snapshot.indicators.display === "blink") return snapshot.blink_ms?.display ?? CURSOR_PERIOD_MS;
  return hasBlockCursor(snapshot) || snapshot.cells?.some((cell) => cell.blink) ? CURSOR_PERIOD_MS : 0;
}
