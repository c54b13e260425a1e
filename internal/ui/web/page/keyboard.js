// Plays the keypad from a computer's keyboard.

/** @import {Key} from "./types.js" */
/** @import {Keypad} from "./keypad.js" */

/** How long after a shifted key the panel may still report the shift that it used up. */
const SHIFT_SETTLES_MS = 150;

/** What a key may be called on a panel, by KeyboardEvent.key. */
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
 * Reports whether a keystroke is the browser's or a control's. Tab always is, so that focus is never trapped.
 * @param {KeyboardEvent} event
 */
function isNotOurs({ key, target, ctrlKey, metaKey, isComposing }) {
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
   * A modifier is held with the key; any other shift key is tapped before it.
   * @param {string} finger
   * @param {{key: Key, shifted: boolean}} stroke
   */
  function shiftFor(finger, { key, shifted }) {
    const shift = keypad.keys.find((key) => keypad.isShift(key));
    if (!shift || !key.shifted) return;
    if (shift.role === "modifier") {
      if (shifted) keypad.fingers.put(`shift for ${finger}`, shift.name);
      return;
    }
    const isOn = shiftIsOn() && performance.now() - shiftedAt > SHIFT_SETTLES_MS;
    if (shifted !== isOn) keypad.tap(shift.name);
    if (shifted) shiftedAt = performance.now();
  }

  // Enter after a click on the power switch is meant for the panel, not for the switch.
  addEventListener("click", ({ detail, target }) => {
    if (detail > 0 && target instanceof Element) target.closest("button")?.blur();
  });

  addEventListener("keydown", (event) => {
    if (event.key === "Meta") keypad.fingers.liftAll(); // macOS reports no keyup under it
    if (!keypad.usable || isNotOurs(event)) return;
    if (event.altKey && !keypad.keys.some((key) => key.role === "modifier")) return;
    const stroke = find(keypad.keys, event.key);
    const focused = event.target instanceof HTMLElement && event.target.matches(".key") && event.target.dataset.key;
    const pushed = (event.key === " " || (event.key === "Enter" && !stroke)) && focused;
    const name = pushed || stroke?.key.name;
    if (!name) return;
    event.preventDefault();
    if (event.repeat) return; // the panel has its own
    const finger = event.code || event.key;
    if (stroke && !pushed) shiftFor(finger, stroke);
    keypad.fingers.put(finger, name);
  });

  addEventListener("keyup", (event) => {
    const finger = event.code || event.key;
    if (keypad.fingers.keyUnder(finger) === undefined) return;
    event.preventDefault();
    keypad.release(finger);
    keypad.fingers.lift(`shift for ${finger}`);
  });
}
