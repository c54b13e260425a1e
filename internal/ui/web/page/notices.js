// What the page says about itself: whether it is live, and what was refused.

import { part, setAttribute, setText } from "./dom.js";

const TOAST_MS = 6000;
let toastTimer = 0;

/** @param {string} trouble why the page is not live, or "" if it is */
export function showTrouble(trouble) {
  setAttribute(document.body, "data-link", trouble ? "lost" : "live");
  setText(part(".alarm"), trouble);
}

/** @param {unknown} problem */
export function toast(problem) {
  const node = part(".toast");
  node.textContent = problem instanceof Error ? problem.message : String(problem);
  node.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => {
    node.hidden = true;
  }, TOAST_MS);
}
