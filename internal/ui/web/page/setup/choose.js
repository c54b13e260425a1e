// The question that comes before the steps if the file has several panels, or on request.

import { el } from "../dom.js";
import { button } from "./parts.js";

/** @import {Context} from "./context.js" */

/**
 * @param {HTMLElement} element
 * @param {Context} context
 */
export async function mount(element, context) {
  /** @param {string} name */
  const open = (name) => async () => {
    await context.change("/open", { name });
    context.advance();
  };
  context.next.hidden = true;
  element.append(
    el("p", {}, "Choose one to change. The others in ", el("code", {}, context.state.file), " stay as they are."),
    el("div", "row", ...context.state.panels.map((name) => button(context, name, open(name)))),
    el("div", "row", button(context, "Add a new panel", open(""))),
    el("p", "faint", context.state.choosing ? "" : "If you choose another panel, changes that are not saved are lost."),
  );
}
