// Messages about the page itself: the banner for a lost connection, and a toast for a failed
// request.

import { query, setAttribute, setText } from "./dom.js";

const TOAST_MS = 6000;
let toastTimer = 0;

/** @param {string} problem why the page is not live, or "" if it is */
export function showConnectionProblem(problem) {
  setAttribute(document.body, "data-link", problem ? "lost" : "live");
  setText(query(".alarm"), problem);
}

/** @param {unknown} problem */
export function toast(problem) {
  const node = query(".toast");
  node.textContent = problem instanceof Error ? problem.message : String(problem);
  node.hidden = false;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => {
    node.hidden = true;
  }, TOAST_MS);
}
