// Paints a snapshot as seven-segment digits. A digit fills the same box as a character of the dot matrix.

/** @import {Geometry} from "./matrix.js" */
/** @import {Model, Snapshot} from "./types.js" */

// These are in dots. The first three are the middle lines of the segments.
const [LEFT, RIGHT] = [0.2, 3.8];
const [TOP, MIDDLE, BOTTOM] = [0.4, 4, 7.6];
const HALF_STROKE = 0.42;
const GAP = 0.1;
const POINT_X = 4.85;
const POINT_RADIUS = 0.48;
/** How far a digit leans to the right, for each dot of its height. */
const SLANT = 0.08;

/** The ends of each segment, by its usual letter. */
const SEGMENTS = {
  a: [LEFT, TOP, RIGHT, TOP],
  b: [RIGHT, TOP, RIGHT, MIDDLE],
  c: [RIGHT, MIDDLE, RIGHT, BOTTOM],
  d: [LEFT, BOTTOM, RIGHT, BOTTOM],
  e: [LEFT, MIDDLE, LEFT, BOTTOM],
  f: [LEFT, TOP, LEFT, MIDDLE],
  g: [LEFT, MIDDLE, RIGHT, MIDDLE],
};
const DIGITS = ["abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg", "abcdfg"];
const LIT = new Map([["-", "g"], ...DIGITS.map((letters, n) => /** @type {const} */ ([String(n), letters]))]);

/**
 * Splits a row into its cells, each with its decimal point if it has one.
 * @param {string} row
 * @returns {string[]}
 */
export function digitsOf(row) {
  return row.match(/[^.]\.?|\./gu) ?? [];
}

/**
 * Returns the outline of a digit, in dots.
 * @param {string} digit a cell from digitsOf
 */
function outline(digit) {
  const path = new Path2D();
  for (const [letter, [x1, y1, x2, y2]] of Object.entries(SEGMENTS)) {
    if (!LIT.get(digit[0])?.includes(letter)) continue;
    const [dx, dy] = [Math.sign(x2 - x1), Math.sign(y2 - y1)];
    const [shoulder, end] = [GAP + HALF_STROKE, x2 - x1 + y2 - y1];
    const corners = [
      [GAP, 0],
      [shoulder, HALF_STROKE],
      [end - shoulder, HALF_STROKE],
      [end - GAP, 0],
      [end - shoulder, -HALF_STROKE],
      [shoulder, -HALF_STROKE],
    ];
    const segment = new Path2D();
    for (const [along, across] of corners) segment.lineTo(x1 + along * dx + across * dy, y1 + along * dy + across * dx);
    path.addPath(segment);
  }
  if (digit.endsWith(".")) {
    path.moveTo(POINT_X, BOTTOM);
    path.arc(POINT_X, BOTTOM, POINT_RADIUS, 0, 2 * Math.PI);
  }
  return path;
}

/** Paints snapshots at one size. A resize needs new Segments. */
export class Segments {
  #model;
  #geometry;

  /**
   * @param {Model} model
   * @param {Geometry} geometry
   */
  constructor(model, geometry) {
    this.#model = model;
    this.#geometry = geometry;
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Snapshot | undefined} snapshot none leaves the display dark
   * @param {boolean} phase whether what blinks is lit now
   */
  paint(context, snapshot, phase) {
    const { palette, rows, cols } = this.#model;
    const dark = !snapshot || snapshot.off;
    context.fillStyle = dark ? palette.dark_background : palette.background;
    context.fillRect(0, 0, context.canvas.width, context.canvas.height);
    context.fillStyle = dark ? palette.dark_unlit : palette.unlit;
    context.fill(this.#trace(Array(rows).fill("8.".repeat(cols))));
    if (dark || (snapshot.indicators.display === "blink" && !phase)) return;
    context.save();
    context.fillStyle = context.shadowColor = palette.lit;
    context.shadowBlur = this.#geometry.dot;
    context.fill(this.#trace(snapshot.rows));
    context.restore();
  }

  /** @param {string[]} rows */
  #trace(rows) {
    const { dot, cellWidth, cellHeight, originX, originY } = this.#geometry;
    const path = new Path2D();
    for (const [row, text] of rows.entries()) {
      for (const [col, digit] of digitsOf(text).entries()) {
        const [x, y] = [originX + col * cellWidth + SLANT * BOTTOM * dot, originY + row * cellHeight];
        path.addPath(outline(digit), { a: dot, c: -SLANT * dot, d: dot, e: x, f: y });
      }
    }
    return path;
  }
}
