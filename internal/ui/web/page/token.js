// The token: where it comes from, and how it travels.

import { el } from "./dom.js";
import { recall, remember } from "./storage.js";

/** @type {HTMLFormElement | undefined} */
let form;

/** Moves a token from the address bar to storage, and reports whether there was one. */
export function takeTokenFromAddress() {
  const given = /^#token=(.+)/.exec(location.hash)?.[1];
  if (!given) return false;
  try {
    remember("token", decodeURIComponent(given));
  } catch {
    remember("token", given); // a bare percent sign
  }
  history.replaceState(null, "", location.pathname + location.search);
  return true;
}

/** The token's UTF-8, a character for each byte, as headers and btoa want it. */
function tokenBytes() {
  return String.fromCharCode(...new TextEncoder().encode(recall("token")));
}

/** @returns {Record<string, string>} */
export function tokenHeaders() {
  return recall("token") ? { Authorization: `Bearer ${tokenBytes()}` } : {};
}

export function subprotocols() {
  const encoded = btoa(tokenBytes()).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return encoded ? ["faceplate", `token.${encoded}`] : ["faceplate"];
}

/** Shows the form. The next attempt to connect uses what was entered. */
export function askForToken() {
  if (form) return;
  const input = el("input", { name: "token", type: "password", required: "", maxlength: "1024", autocomplete: "off" });
  form = el(
    "form",
    "token-form sheet",
    el("h2", {}, "This server needs a token"),
    el("p", {}, recall("token") ? "The last token was not accepted." : "This browser will remember it."),
    el("label", {}, "Token", input),
    el("button", "button primary", "Connect"),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    remember("token", input.value.trim());
    closeTokenForm();
  });
  document.body.append(form);
  input.focus();
}

export function closeTokenForm() {
  form?.remove();
  form = undefined;
}
