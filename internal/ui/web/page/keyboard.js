// Maps the computer's keyboard to the panel's keypad.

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
  const onPad = keys.filter((key) => key.role !== "switch");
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
   * Sets the shift state that a stroke needs. A modifier is held with the key, and a shift key is pressed before it.
   * @param {string} source
   * @param {{key: Key, shifted: boolean}} stroke
   */
  function shiftFor(source, { key, shifted }) {
    const shift = keypad.keys.find((key) => keypad.isShift(key));
    if (!shift || !key.shifted) return;
    if (shift.role === "modifier") {
      if (shifted) keypad.heldKeys.hold(`shift for ${source}`, shift.name);
      return;
    }
    const isOn = shiftIsOn() && performance.now() - shiftedAt > SHIFT_SETTLES_MS;
    if (shifted !== isOn) keypad.tap(shift.name);
    if (shifted) shiftedAt = performance.now();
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
    if (stroke && !pushed) shiftFor(source, stroke);
    keypad.heldKeys.hold(source, name);
  });

  addEventListener("keyup", (event) => {
    const source = event.code || event.key;
    if (keypad.heldKeys.keyOf(source) === undefined) return;
    event.preventDefault();
    keypad.release(source);
    keypad.heldKeys.release(`shift for ${source}`);
  });
}
