// Paints a snapshot as a dot matrix. Every dot starts on a whole device pixel.

/** @import {Font, Model, Size, Snapshot} from "./types.js" */
/** @typedef {{dot: number, cellWidth: number, cellHeight: number, originX: number, originY: number}} Geometry */

const DOTS_WIDE = 5;
const DOTS_HIGH = 8;
const FULL_ROW = (1 << DOTS_WIDE) - 1;
// These are in dots: the distance from one cell to the next, and the margin around the matrix.
const PITCH_X = 6;
const PITCH_Y = 9.5;
const WIDEST_PITCH_X = 7;
const MARGIN = 6;
/** The rows that a mark lights in the gap after its cell. */
const MARK_ROWS = new Map([
  [".", [6]],
  [",", [6, 7]],
  [";", [3, 6, 7]],
]);

/**
 * Returns the size of the display in dots.
 * @param {Size} size
 */
export function extent({ rows, cols }) {
  return { width: cols * PITCH_X + MARGIN, height: rows * PITCH_Y + MARGIN };
}

/**
 * Fits the cells into a canvas of the given size in pixels.
 * @param {Size} size
 * @param {number} width
 * @param {number} height
 * @returns {Geometry}
 */
export function fit(size, width, height) {
  const dots = extent(size);
  const exact = Math.min(width / dots.width, height / dots.height);
  const dot = Math.max(1, Math.floor(exact + 0.1)); // round up a little, at the cost of the margin
  const pitch = (/** @type {number} */ least, /** @type {number} */ most) =>
    Math.floor(Math.min(Math.max(exact, dot) * least, dot * most));
  const cellWidth = pitch(PITCH_X, WIDEST_PITCH_X);
  const cellHeight = pitch(PITCH_Y, PITCH_Y + 2);
  return {
    dot,
    cellWidth,
    cellHeight,
    originX: Math.round((width - (size.cols - 1) * cellWidth - DOTS_WIDE * dot) / 2),
    originY: Math.round((height - (size.rows - 1) * cellHeight - DOTS_HIGH * dot) / 2),
  };
}

/**
 * Scales an indicator's value to the range 0 to 1. Returns undefined if the model lacks the indicator.
 * @param {Model} model
 * @param {Snapshot | undefined} snapshot
 * @param {string} name
 */
function level(model, snapshot, name) {
  const values = model.indicators.find((indicator) => indicator.name === name)?.values ?? [];
  const index = values.indexOf(snapshot?.indicators[name] ?? "");
  return index < 0 || values.length < 2 ? undefined : index / (values.length - 1);
}

/**
 * Calls visit with each cell's rows of dots and its mark.
 * @param {Snapshot} snapshot
 * @param {Font} font
 * @param {boolean} phase whether what blinks is lit now
 * @param {(row: number, col: number, dots: number[], mark?: string) => void} visit
 */
function eachCell(snapshot, font, phase, visit) {
  const special = new Map(snapshot.cells?.map((cell) => [`${cell.row},${cell.col}`, cell]));
  const { cursor } = snapshot;
  for (const [row, text] of snapshot.rows.entries()) {
    for (const [col, rune] of [...text].entries()) {
      const cell = special.get(`${row},${col}`);
      const glyph = cell?.blink && !phase ? font[" "] : (cell?.dots ?? font[rune] ?? font["?"]);
      const dots = glyph.map((bits) => (cell?.reverse ? bits ^ FULL_ROW : bits));
      if (row === cursor.row && col === cursor.col) {
        if (cursor.style === "underline" || cursor.style === "both") dots[DOTS_HIGH - 1] = FULL_ROW;
        if (phase && hasBlockCursor(snapshot)) dots.fill(FULL_ROW);
      }
      visit(row, col, dots, cell?.mark);
    }
  }
}

/** @param {Snapshot} snapshot */
export function hasBlockCursor({ cursor }) {
  return cursor.style === "block" || cursor.style === "both";
}

/** Paints snapshots at one size. A resize needs a new Matrix. */
export class Matrix {
  #model;
  #font;
  #geometry;
  #size;
  #all = new Path2D();

  /**
   * @param {Model} model
   * @param {Font} font
   * @param {Geometry} geometry
   */
  constructor(model, font, geometry) {
    this.#model = model;
    this.#font = font;
    this.#geometry = geometry;
    // Small dots have no whole pixel to spare for the gap between them.
    this.#size = geometry.dot - (geometry.dot < 5 ? geometry.dot / 9 : Math.round(geometry.dot / 8));
    const full = Array(DOTS_HIGH).fill(FULL_ROW);
    for (let row = 0; row < model.rows; row++) {
      for (let col = 0; col < model.cols; col++) this.#trace(this.#all, row, col, full);
    }
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Snapshot | undefined} snapshot none leaves the display dark
   * @param {boolean} phase whether what blinks is lit now
   */
  paint(context, snapshot, phase) {
    const { palette, glass } = this.#model;
    const dark = !snapshot || snapshot.off || snapshot.indicators.backlight === "off";
    context.globalAlpha = 1;
    context.fillStyle = dark ? palette.dark_background : palette.background;
    context.fillRect(0, 0, context.canvas.width, context.canvas.height);
    context.fillStyle = dark ? palette.dark_unlit : palette.unlit;
    context.fill(this.#all);
    if (!snapshot || snapshot.off || (snapshot.indicators.display === "blink" && !phase)) return;

    const lit = new Path2D();
    eachCell(snapshot, this.#font, phase, (row, col, dots, mark) => this.#trace(lit, row, col, dots, mark));
    // Low contrast fades the text, and high contrast darkens the dots around it.
    const contrast = level(this.#model, snapshot, "contrast") ?? 0.5;
    const brightness = level(this.#model, snapshot, "brightness") ?? 1;
    context.save();
    context.fillStyle = palette.lit;
    context.globalAlpha = Math.max(0, contrast - 0.7) * 1.2;
    if (context.globalAlpha) context.fill(this.#all);
    context.globalAlpha = Math.min(1, 0.25 + contrast * 2) * (0.4 + 0.6 * brightness);
    if (glass === "vfd") {
      context.shadowColor = palette.lit;
      context.shadowBlur = this.#geometry.dot * 2.5;
    } else {
      context.shadowColor = "rgb(0 0 0 / 20%)"; // an LCD's dots cast a shadow on its backing
      context.shadowOffsetX = context.shadowOffsetY = this.#geometry.dot / 4;
    }
    context.fill(lit);
    context.restore();
  }

  /**
   * @param {Path2D} path
   * @param {number} row
   * @param {number} col
   * @param {number[]} dots
   * @param {string} [mark]
   */
  #trace(path, row, col, dots, mark = "") {
    const { dot, cellWidth, cellHeight, originX, originY } = this.#geometry;
    const add = (/** @type {number} */ x, /** @type {number} */ y) =>
      path.rect(originX + col * cellWidth + x * dot, originY + row * cellHeight + y * dot, this.#size, this.#size);
    for (const [y, bits] of dots.entries()) {
      for (let x = 0; x < DOTS_WIDE; x++) {
        if (bits & (1 << (DOTS_WIDE - 1 - x))) add(x, y);
      }
    }
    for (const y of MARK_ROWS.get(mark) ?? []) add(DOTS_WIDE, y);
  }
}
