// The inspector beside a panel: the line's status, the indicators, the traffic, and a form to send
// as the host.

import { post } from "./api.js";
import { el, setText } from "./dom.js";
import { Indicators } from "./indicators.js";
import { showLine } from "./pill.js";
import { TrafficLog } from "./traffic.js";

/** @import {Hello, State} from "./types.js" */

/** Under timing=real, the largest request takes minutes on a slow line. */
const SEND_TIMEOUT_MS = 600_000;

/** @param {string} path the panel's API path */
function sendForm(path) {
  const input = el("input", {
    name: "send",
    placeholder: '"Hello" CR 0x1B',
    "aria-label": "Bytes to send as the host",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: "false",
    required: "",
  });
  const errorText = el("p", { class: "refusal", role: "alert" });
  const form = el("form", "send", input, el("button", "button primary", "Send as host"), errorText);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    setText(errorText, "");
    input.select(); // ready to be sent again, or typed over
    post(`${path}/send`, { bytes: input.value }, SEND_TIMEOUT_MS).catch((error) => setText(errorText, error.message));
  });
  return form;
}

export class Inspector {
  log = new TrafficLog();
  #state = el("span", "pill");
  #address = el("code", "address");
  #facts = el("p", "facts");
  #readouts = new Indicators([], "readout");
  #send;

  /** @param {string} path the panel's API path */
  constructor(path) {
    this.#send = sendForm(path);
    const heading = el("div", "line-name", el("h2", {}, "Line"), this.#address, this.#state);
    const line = el("div", "line", heading, this.#facts, this.#readouts.element);
    this.element = el(
      "aside",
      { class: "inspector sheet", "aria-label": "Inspector" },
      line,
      this.log.element,
      this.#send,
    );
  }

  /** @param {Hello} hello */
  describe({ model, may, traffic }) {
    const old = this.#readouts.element;
    this.#readouts = new Indicators(
      model.indicators.filter(({ kind }) => kind !== "led" && kind !== "output"),
      "readout",
    );
    old.replaceWith(this.#readouts.element);
    this.log.clear(); // each new connection sends the history again
    this.log.element.hidden = !traffic;
    this.#send.hidden = !may.send;
  }

  /** @param {State | undefined} state none when the panel is not live */
  show(state) {
    this.#readouts.show(state?.snapshot);
    showLine(this.#state, state?.status);
    if (!state) return;
    this.#readouts.setLabels(state.status.lamps);
    const { line, aux, port, received, sent, warnings } = state.status;
    const counted = (/** @type {number} */ n, /** @type {string} */ noun) =>
      `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
    const totals = [`${counted(received, "byte")} in`, `${counted(sent, "byte")} out`, counted(warnings, "warning")];
    setText(this.#address, line);
    setText(this.#facts, [port, ...totals, aux && `second port ${aux}`].filter(Boolean).join(" · "));
  }
}
