// Requests to the server's HTTP API.

import { tokenHeaders } from "./token.js";

export const API = "/api/v1";
const TIMEOUT_MS = 4000;
const RETRY_MS = 1000;

/** @param {string} name */
export function panelPath(name) {
  return `/panels/${encodeURIComponent(name)}`;
}

/**
 * Returns the HTTP status of a GET, or 0 if there was no answer.
 * @param {string} path
 */
export async function statusOf(path) {
  try {
    const response = await fetch(API + path, { headers: tokenHeaders(), signal: AbortSignal.timeout(TIMEOUT_MS) });
    await response.arrayBuffer();
    return response.status;
  } catch {
    return 0;
  }
}

/**
 * Posts JSON. If the server refuses, it throws an error with the server's message.
 * @param {string} path
 * @param {object} body
 * @param {number} [timeoutMs]
 */
export async function post(path, body, timeoutMs = TIMEOUT_MS) {
  const response = await fetch(API + path, {
    method: "POST",
    headers: { ...tokenHeaders(), "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(timeoutMs),
  }).catch(() => {
    throw new Error("The server did not answer.");
  });
  const answer = await response.json().catch(() => ({}));
  if (!response.ok) throw new Error(answer.error ?? `The server answered ${response.status}.`);
}

/**
 * Fetches the font, and retries until it succeeds.
 * @param {() => void} failed called after each failed attempt
 * @returns {Promise<import("./types.js").Font>}
 */
export async function loadFont(failed) {
  for (;;) {
    const font = await fetch(`${API}/font`, { signal: AbortSignal.timeout(10 * TIMEOUT_MS) })
      .then((response) => (response.ok ? response.json() : undefined))
      .catch(() => undefined);
    if (font) return font;
    failed();
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
}
