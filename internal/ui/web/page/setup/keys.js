// Step 3, Keys. It runs the drafted panel and lists its keys.

import { el } from "../dom.js";

/** @import {Key} from "../types.js" */
/** @import {Context} from "./context.js" */

/**
 * @param {HTMLElement} element
 * @param {Context} context
 */
export async function mount(element, context) {
  await context.change("/run");
  /** @type {Key[]} */
  const keys = await context.get("/keys");
  element.append(context.screen(context.state.running), el("p", {}, keys.map(({ legend }) => legend).join(" · ")));
}
