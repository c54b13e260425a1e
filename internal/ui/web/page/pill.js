// Shows the state of the host's line as a coloured label.

import { setAttribute, setText } from "./dom.js";

const RECORDING_LINE = "recording";

/**
 * @param {HTMLElement} pill
 * @param {import("./types.js").Status | undefined} status none when it is not known
 */
export function showLine(pill, status) {
  const live = status && !status.stale;
  let [level, text] = !live ? ["bad", "Not live"] : status.connected ? ["good", "Connected"] : ["warn", "No host"];
  if (live && status.line === RECORDING_LINE) [level, text] = ["warn", "Recording"];
  setAttribute(pill, "data-level", level);
  setText(pill, text);
}
