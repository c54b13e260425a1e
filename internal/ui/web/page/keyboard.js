// Maps the computer's keyboard to the panel's keypad.

import { ANSWER } from "./keypad.js";

/** @import {Key} from "./types.js" */
/** @import {Keypad} from "./keypad.js" */

/** For this long after a shifted key, the snapshot may still show shift as on although it has ended. */
const SHIFT_SETTLES_MS = 150;

/** The legends and names that each special key matches, by KeyboardEvent.key. */
const SPELLINGS = new Map([
  [" ", ["space", "sp"]],
  ["Enter", ["enter", "ent", "return", "↵"]],
  ["Backspace", ["bksp", "backspace", "⌫"]],
  ["Escape", ["esc", "escape"]],
  ["Delete", ["del", "delete"]],
  ["ArrowUp", ["↑", "up"]],
  ["ArrowDown", ["↓", "down"]],
  ["ArrowLeft", ["←", "left"]],
  ["ArrowRight", ["→", "right"]],
]);

/**
 * Finds a key by its exact legend, then by its legend in any case, then by name.
 * @param {Key[]} keys
 * @param {string} typed
 */
function find(keys, typed) {
  const spellings = SPELLINGS.get(typed) ?? [typed.toLowerCase()];
  const exactly = (text = "") => text === typed;
  const loosely = (text = "") => spellings.includes(text.toLowerCase());
  const onPad = keys.filter((key) => key.role !== "switch" && !key.hidden);
  for (const matches of [exactly, loosely]) {
    const plain = onPad.find((key) => matches(key.legend));
    if (plain) return { key: plain, shifted: false };
    const shifted = onPad.find((key) => matches(key.shifted));
    if (shifted) return { key: shifted, shifted: true };
  }
  const named = onPad.find((key) => loosely(key.name));
  return named && { key: named, shifted: false };
}

/**
 * Reports whether to leave a keystroke to the browser or a form control. Tab always is, so focus is never trapped.
 * @param {KeyboardEvent} event
 */
function isForBrowser({ key, target, ctrlKey, metaKey, isComposing }) {
  if (ctrlKey || metaKey || isComposing || key === "Tab" || key === "Shift") return true;
  if (!(target instanceof Element)) return false;
  if (target.closest("input, textarea, select, .traffic")) return true;
  return (key === "Enter" || key === " ") && target.matches("a, button:not(.key)");
}

/**
 * @param {Keypad} keypad
 * @param {() => boolean} shiftIsOn whether the panel will shift its next key
 */
export function listenToKeyboard(keypad, shiftIsOn) {
  let shiftedAt = -Infinity;

  /**
   * Returns the shift key if a stroke has to use it: a modifier is held with the key, and a shift key is
   * pressed before it.
   * @param {{key: Key, shifted: boolean}} stroke
   */
  function shiftFor({ key, shifted }) {
    const shift = keypad.keys.find((key) => keypad.isShift(key));
    if (!shift || !key.shifted) return undefined;
    const isOn = shift.role !== "modifier" && shiftIsOn() && performance.now() - shiftedAt > SHIFT_SETTLES_MS;
    return shifted === isOn ? undefined : shift;
  }

  /**
   * @param {string} source
   * @param {{key: Key, shifted: boolean}} stroke
   */
  function hold(source, stroke) {
    const shift = shiftFor(stroke);
    if (shift?.role === "modifier") keypad.heldKeys.hold(`shift for ${source}`, shift.name);
    else if (shift) keypad.tap(shift.name);
    if (stroke.shifted) shiftedAt = performance.now();
    keypad.heldKeys.hold(source, stroke.key.name);
  }

  /** @param {string} source */
  function release(source) {
    keypad.release(source);
    keypad.heldKeys.release(`shift for ${source}`);
  }

  /**
   * Presses the keys of a stroke, or asks first if one of them is guarded.
   * @param {string} source
   * @param {{key: Key, shifted: boolean}} stroke
   */
  function strike(source, stroke) {
    const shift = shiftFor(stroke);
    if (shift?.hidden) return; // without it, the key would send its other code
    if (!stroke.key.confirm && !shift?.confirm) return hold(source, stroke);
    const shifted = stroke.shifted || (shift ? false : undefined);
    keypad.ask(stroke.key.name, { shifted, start: () => hold(ANSWER, stroke), end: () => release(ANSWER) });
  }

  // Take the focus off a clicked button, so that a later Enter goes to the panel and not to that
  // button.
  addEventListener("click", ({ detail, target }) => {
    if (detail > 0 && target instanceof Element) target.closest("button")?.blur();
  });

  addEventListener("keydown", (event) => {
    if (event.key === "Meta") keypad.heldKeys.releaseAll(); // macOS sends no keyup while Meta is down
    if (!keypad.usable || isForBrowser(event)) return;
    if (event.altKey && !keypad.keys.some((key) => key.role === "modifier")) return;
    const stroke = find(keypad.keys, event.key);
    const focused = event.target instanceof HTMLElement && event.target.matches(".key") && event.target.dataset.key;
    const pushed = (event.key === " " || (event.key === "Enter" && !stroke)) && focused;
    const name = pushed || stroke?.key.name;
    if (!name) return;
    event.preventDefault();
    if (event.repeat) return; // the panel repeats keys itself
    const source = event.code || event.key;
    if (stroke && !pushed) strike(source, stroke);
    else if (keypad.asksFirst(name)) keypad.ask(name);
    else keypad.heldKeys.hold(source, name);
  });

  addEventListener("keyup", (event) => {
    const source = event.code || event.key;
    if (keypad.heldKeys.keyOf(source) === undefined) return;
    event.preventDefault();
    release(source);
  });
}
