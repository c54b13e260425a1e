// Fits a key's labels into the key: it chooses their font sizes and breaks them into lines.

import { syllableStarts } from "./syllables.js";

/**
 * @typedef {{text: string, hyphen?: boolean}} Line
 * @typedef {{size: number, lines: Line[], cut?: boolean}} Label size is the font's, in CSS pixels
 * @typedef {{width: number, height: number, family: string}} Box family is the font's
 */

/** A label is this large if there is any way to fit it. Sizes are in CSS pixels. */
export const READABLE = 12;
/** A label that does not fit at this size is cut short. */
const SMALLEST = 10;
/** A word is hyphenated rather than drawn at less than this part of its neighbours' size. */
const WHOLE_WORD_SHRINKS_TO = 0.65;
/** keypad.css has the same weight and line height. */
const WEIGHT = 650;
const LINE_HEIGHT = 1.05;

// These are the places where a line may end, from the best to the worst.
const BETWEEN_WORDS = 0;
const BETWEEN_SYLLABLES = 1;
const ANYWHERE = 2;

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
const segmenter = new Intl.Segmenter();

/**
 * Splits text into the characters that a reader sees. Each says how good a place the gap after it is
 * for a line to end, and whether that takes a hyphen.
 * @param {string} text
 */
function charactersOf(text) {
  const letters = [...segmenter.segment(text)].map(({ segment }) => segment);
  const isLetter = (/** @type {number} */ i) => /^\p{L}/u.test(letters[i] ?? "");
  const characters = letters.map((letter, i) => ({
    letter,
    gap: /[ /_-]/.test(letter) || i === letters.length - 1 ? BETWEEN_WORDS : ANYWHERE,
    hyphen: isLetter(i) && isLetter(i + 1),
  }));
  for (let start = 0, end = 0; start < letters.length; start = ++end) {
    while (isLetter(end)) end++;
    for (const i of syllableStarts(letters.slice(start, end))) characters[start + i - 1].gap = BETWEEN_SYLLABLES;
  }
  return characters;
}

/** @typedef {ReturnType<typeof charactersOf>} Characters */

/**
 * Fills lines in the ruler's font. Returns nothing if a piece that may not be broken is too wide.
 * @param {Characters} characters
 * @param {number} width
 * @param {number} worstGap
 */
function wrap(characters, width, worstGap) {
  /** @type {Line[]} */
  const lines = [];
  for (let start = 0; start < characters.length; ) {
    /** @type {{line: Line, end: number, gap: number} | undefined} */
    let best;
    let text = "";
    for (let i = start; i < characters.length; i++) {
      const { letter, gap, hyphen } = characters[i];
      text += letter;
      if (gap > worstGap) continue;
      if (ruler.measureText(text.trimEnd() + (hyphen ? "-" : "")).width > width) continue;
      // A word is not split just to fill the line that the word before it has begun.
      if (gap === BETWEEN_SYLLABLES && worstGap === gap && best?.gap === BETWEEN_WORDS) continue;
      best = { line: { text, hyphen }, end: i + 1, gap };
    }
    if (!best) return undefined;
    lines.push(best.line);
    start = best.end;
  }
  return lines;
}

/**
 * @param {string} text
 * @param {Box} box
 * @param {number} largest font size
 * @returns {Label}
 */
function fit(text, { width, height, family }, largest) {
  const characters = charactersOf(text);
  const top = Math.max(READABLE, Math.floor(largest));
  const linesAt = (/** @type {number} */ size, /** @type {number} */ worstGap) => {
    ruler.font = `${WEIGHT} ${size}px ${family}`;
    return wrap(characters, width, worstGap);
  };
  for (const [worstGap, from, to] of [
    [BETWEEN_WORDS, top, Math.max(READABLE, top * WHOLE_WORD_SHRINKS_TO)],
    [BETWEEN_SYLLABLES, top, READABLE],
    [ANYWHERE, READABLE, READABLE],
    [BETWEEN_SYLLABLES, READABLE, SMALLEST],
    [ANYWHERE, READABLE, SMALLEST],
  ]) {
    /** @type {Label | undefined} */
    let best;
    for (let size = from; size >= to; size--) {
      const lines = linesAt(size, worstGap);
      if (!lines || heightOf({ size, lines }) > height) continue;
      if (!best || hyphensIn(lines) < hyphensIn(best.lines)) best = { size, lines };
      if (hyphensIn(lines) <= 1) break; // with more, a smaller font reads better
    }
    if (best) return best;
  }
  const lines = linesAt(SMALLEST, ANYWHERE) ?? [{ text }];
  // The last line takes all the rest, and keypad.css ends it with an ellipsis.
  const rest = lines.splice(Math.max(1, Math.floor(height / SMALLEST / LINE_HEIGHT)) - 1);
  return { size: SMALLEST, lines: [...lines, { text: rest.map((line) => line.text).join("") }], cut: true };
}

/** @param {Line[]} lines */
function hyphensIn(lines) {
  return lines.filter(({ hyphen }) => hyphen).length;
}

/** @param {Label} label */
function heightOf({ size, lines }) {
  return size * LINE_HEIGHT * lines.length;
}

/**
 * Fits a key's legend, and its shifted legend above it.
 * @param {{legend: string, shifted?: string}} key
 * @param {Box} box
 */
export function fitLabels({ legend, shifted = "" }, box) {
  // Words on all keys get the same size if they can, and a sign or a digit gets a larger one.
  const largest = (/** @type {string} */ text) =>
    Math.min(0.38 * box.height, ([...text].length > 2 ? 0.21 : 0.4) * box.width);
  const second = fit(shifted, { ...box, height: box.height * 0.55 }, 0.75 * largest(shifted));
  return { shifted: second, legend: fit(legend, { ...box, height: box.height - heightOf(second) }, largest(legend)) };
}
