// The access token. It comes from the URL or a form, is kept in storage, and goes with each
// request.

import { el } from "./dom.js";
import { loadSetting, saveSetting } from "./storage.js";

/** @type {HTMLFormElement | undefined} */
let form;

/** Moves a token from the address bar to storage, and reports whether there was one. */
export function takeTokenFromAddress() {
  const given = /^#token=(.+)/.exec(location.hash)?.[1];
  if (!given) return false;
  try {
    saveSetting("token", decodeURIComponent(given));
  } catch {
    saveSetting("token", given); // it has a percent sign that is no escape
  }
  history.replaceState(null, "", location.pathname + location.search);
  return true;
}

/** Returns the token's UTF-8 bytes as one character each, which headers and btoa require. */
function tokenBytes() {
  return String.fromCharCode(...new TextEncoder().encode(loadSetting("token")));
}

/** @returns {Record<string, string>} */
export function tokenHeaders() {
  return loadSetting("token") ? { Authorization: `Bearer ${tokenBytes()}` } : {};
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
    el("p", {}, loadSetting("token") ? "The last token was not accepted." : "This browser will remember it."),
    el("label", {}, "Token", input),
    el("button", "button primary", "Connect"),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    saveSetting("token", input.value.trim());
    closeTokenForm();
  });
  document.body.append(form);
  input.focus();
}

export function closeTokenForm() {
  form?.remove();
  form = undefined;
}
