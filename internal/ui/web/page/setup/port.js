// Step 1, Port. It lists the serial ports as they are plugged in, takes a typed line, and shows the
// wiring of the old panel.

import { el } from "../dom.js";
import { bullets, choice, field, folded, select, textBox } from "./parts.js";
import { modelList, setAside } from "./settings.js";

/** @import {Context} from "./context.js" */
/** @import {ModelChoice, Pin, Pinout} from "./settings.js" */

/**
 * @typedef {object} Port
 * @property {string} path
 * @property {string} name the lasting one
 * @property {string} [maker]
 * @property {string} [product]
 * @property {string} [driver]
 * @property {boolean} just_plugged
 * @property {{text: string, cure: string, command?: string, blocks: boolean}} [problem]
 */

const POLL_MS = 1500;
const SUPPLY = "The panel's cable may carry its supply. Switch the machine off, and insulate that wire.";

/**
 * @param {HTMLElement} element
 * @param {Context} context
 */
export async function mount(element, context) {
  /** @type {[ModelChoice[], Port[]]} */
  let [models, ports] = await Promise.all([context.get("/models"), context.get("/ports")]);
  const { line: firstLine, rs485: firstRS485, drop_echo: firstDropEcho } = context.state;
  const wanted = { line: firstLine, rs485: firstRS485, drop_echo: firstDropEcho };
  const list = el("div", { class: "ports stack", role: "group", "aria-label": "Serial ports" });
  const typed = textBox("line", "", "tcp://192.168.1.50:4001");
  const send = () => context.change("/line", wanted);
  const chosen = () => ports.find(({ name, path }) => wanted.line && [name, path].includes(wanted.line));

  /** @param {Partial<typeof wanted>} change */
  function update(change) {
    Object.assign(wanted, change);
    context.attempt(send);
  }

  /** @param {Port} port */
  function item(port) {
    const attributes = { type: "radio", name: "port", value: port.name, ...(port.path ? {} : { disabled: "" }) };
    const pick = () => {
      typed.value = "";
      update({ line: port.name });
    };
    return choice(attributes, port === chosen(), pick, ...describe(port));
  }

  function drawPorts() {
    const none = el("p", "note", "No serial port was found. Plug the adapter in, and it appears here.");
    list.replaceChildren(...(ports.length > 0 ? ports.map(item) : [none]));
    if (document.activeElement !== typed) typed.value = chosen() ? "" : wanted.line;
  }

  function takeTyped() {
    update({ line: typed.value.trim() });
    for (const radio of list.querySelectorAll("input")) radio.checked = false;
  }

  typed.addEventListener("change", takeTyped);
  typed.addEventListener("keydown", ({ key }) => {
    if (key !== "Enter") return;
    if (typed.value) takeTyped(); // the change event comes only after this one
    context.next.click();
  });
  context.beforeNext = async () => {
    const problem = chosen()?.problem;
    if (!wanted.line) throw new Error("Choose a port first, or type its name.");
    if (problem?.blocks) throw new Error(`${problem.text} ${problem.cure}`);
    await send();
  };

  /**
   * @param {"rs485" | "drop_echo"} name
   * @param {string} title
   * @param {string} hint
   */
  const option = (name, title, hint) =>
    choice({ name }, wanted[name], (on) => update({ [name]: on }), el("strong", {}, title), el("small", {}, hint));
  const rs485 = folded(
    "Two-wire RS-485",
    option("drop_echo", "The adapter hears itself", "Tick this if the panel's answers appear on its own screen."),
    option("rs485", "Switch the transmitter with RTS", "For a built-in port. A USB adapter does it by itself."),
  );
  rs485.open = wanted.rs485 || wanted.drop_echo;

  const wiring = el("div", "stack");
  const drawWiring = () => {
    const model = models.find(({ name }) => name === context.state.model);
    wiring.replaceChildren(...setAside(context), model ? pinout(model.wiring) : el("p", "note", SUPPLY));
  };
  const showWiring = () => {
    drawWiring();
    fields.scrollIntoView({ block: "start" });
  };
  const fields = el(
    "div",
    "fields",
    field("Or type a port or a device server", typed, "Such as COM3, tcp://HOST:PORT or rfc2217://HOST:PORT."),
    field("The old panel", modelList(context, models, "I do not know", showWiring), "Choose it to see its wiring."),
  );
  element.append(list, fields, wiring, rs485);
  if (context.state.panels.length > 0) {
    element.append(el("div", "row", el("a", { class: "button big", href: "#choose" }, "Another panel of this file")));
  }
  drawPorts();
  drawWiring();
  let drawn = JSON.stringify(ports);
  const show = (/** @type {Port[]} */ now) => {
    if (JSON.stringify(now) === drawn) return;
    [ports, drawn] = [now, JSON.stringify(now)];
    drawPorts();
  };
  context.poll("/ports", show, POLL_MS);
}

/** @param {Port} port */
function describe({ path, name, maker, product, driver, just_plugged: justPlugged, problem }) {
  const title = el("strong", {}, [maker, product].filter(Boolean).join(" ") || path);
  if (justPlugged) title.append(el("span", { class: "pill", "data-level": "good" }, "Just plugged in"));
  const facts = [maker || product ? path : "", name === path ? "" : name, driver && `driver ${driver}`];
  const parts = [title, el("small", {}, facts.filter(Boolean).join(" · "))];
  if (problem) parts.push(el("span", problem.blocks ? "trouble" : "", `${problem.text} ${problem.cure}`));
  if (problem?.command) parts.push(el("code", "command", problem.command));
  return parts;
}

/** @param {Pinout} wiring */
function pinout({ warnings, connectors = [], source }) {
  const section = el("section", "wiring sheet stack", el("h2", {}, "Wiring"), el("div", "note", bullets(warnings)));
  if (connectors.length > 0) {
    const names = connectors.map(({ name }, index) => [String(index), name]);
    const list = select("connector", names, "0");
    const rows = el("tbody");
    const draw = () => rows.replaceChildren(...connectors[Number(list.value)].pins.map(pinRow));
    const head = el("tr", {}, ...["Panel's pin", "Signal", "Its wire goes to"].map((text) => el("th", {}, text)));
    list.addEventListener("change", draw);
    draw();
    section.append(field("Connector", list), el("table", {}, el("thead", {}, head), rows));
  }
  section.append(el("small", {}, `Source: ${source}`));
  return section;
}

/** @param {Pin} pin */
function pinRow({ number, signal, adapter, supply }) {
  return el("tr", supply ? "trouble" : "", ...[number, signal, adapter].map((text) => el("td", {}, text)));
}
