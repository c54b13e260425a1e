// The setup page's entry point. It shows the step that the address names, such as #listen. All that
// the user has entered is on the server, so a reload loses nothing.

import { loadFont } from "../api.js";
import { LOST } from "../connection.js";
import { el, query } from "../dom.js";
import { showConnectionProblem } from "../notices.js";
import { takeTokenFromAddress } from "../token.js";
import * as choose from "./choose.js";
import { Context, request } from "./context.js";
import * as finish from "./finish.js";
import * as keys from "./keys.js";
import * as listen from "./listen.js";
import * as port from "./port.js";
import { Screens } from "./screens.js";

/** @import {State} from "./context.js" */

/**
 * @typedef {object} Step
 * @property {string} id
 * @property {string} name
 * @property {string} title
 * @property {(state: State) => boolean} ready says that the earlier steps have given what it needs
 * @property {(element: HTMLElement, context: Context) => Promise<void>} mount
 */

/** @param {State} state */
const hasPanel = ({ line, model }) => Boolean(line && model);

/** @type {Step[]} */
const STEPS = [
  { id: "port", name: "Port", title: "Where is the machine plugged in?", ready: () => true, ...port },
  { id: "listen", name: "Listen", title: "Find the settings", ready: ({ line }) => Boolean(line), ...listen },
  { id: "keys", name: "Keys", title: "Set up the keys", ready: hasPanel, ...keys },
  { id: "finish", name: "Finish", title: "Save, check and install", ready: hasPanel, ...finish },
];

/** @type {Step} */
const CHOOSE = { id: "choose", name: "Panel", title: "Which panel?", ready: () => true, ...choose };

takeTokenFromAddress();
const font = await loadFont(() => showConnectionProblem(LOST));
let shown = new AbortController();
let started = false;
const screens = new Screens(font, () => started || showStep());
addEventListener("hashchange", () => (takeTokenFromAddress() ? location.reload() : showStep()));
// Leaving a field sends its text, so that a reload keeps what is being typed.
addEventListener("beforeunload", () => document.activeElement instanceof HTMLElement && document.activeElement.blur());

async function showStep() {
  shown.abort();
  shown = new AbortController();
  const { signal } = shown;
  /** @type {State | undefined} */
  const state = await request("/state").catch(() => undefined);
  started = state !== undefined; // otherwise the next connection tries again
  if (!state || signal.aborted) return;

  const wanted = STEPS.findIndex(({ id }) => `#${id}` === location.hash);
  const reachable = STEPS.slice(0, Math.max(wanted, 0) + 1).filter(({ ready }) => ready(state));
  const step = state.choosing || location.hash === `#${CHOOSE.id}` ? CHOOSE : reachable[reachable.length - 1];
  const following = STEPS[STEPS.indexOf(step) + 1];
  const advance = () => (following ? location.assign(`#${following.id}`) : showStep());
  history.replaceState(null, "", `#${step.id}`);
  document.title = `${step.name} · Faceplate setup`;
  query(".steps").replaceChildren(el("ol", {}, ...STEPS.map((other) => link(other, other === step))));

  const context = new Context({ state, font, screens, signal, advance });
  context.next.hidden = !following;
  context.next.textContent = `Next: ${following?.name}`;
  const heading = el("h1", { tabindex: "-1" }, step.title);
  const element = el("div", { class: "step", "data-step": step.id });
  query("main").replaceChildren(heading, element, context.bar);
  heading.focus();
  scrollTo(0, 0);
  await context.attempt(() => step.mount(element, context));
}

/**
 * @param {Step} step
 * @param {boolean} current
 */
function link({ id, name }, current) {
  return el("li", {}, el("a", { href: `#${id}`, "aria-current": current ? "step" : "false" }, name));
}
