// Takes the key codes from the file with which the machine's maker programmed the panel.

import { el } from "../dom.js";
import { fileButton, status } from "./keys_parts.js";
import { button } from "./parts.js";

/** @import {PadData} from "./keys_pad.js" */
/** @typedef {{text: string, source?: string}} Remark source is the line of the file that it is about */

/** @type {import("./keys.js").Way} */
export function mountFile(side, pad) {
  const { file } = pad.data;
  const result = el("div", "stack");
  const remove = button(pad.context, "Remove the file", async () => {
    const fault = await pad.post("/file/remove", {});
    if (fault) throw new Error(fault);
    result.replaceChildren();
  });
  if (file.loaded) result.append(status("good", "A file is loaded."), el("div", "row", remove));
  const choose = fileButton(pad, "Choose the file", file.max_bytes, async (chosen) => {
    /** @type {{pad: PadData, errors: Remark[] | null, warnings: Remark[] | null}} */
    const { pad: data, errors, warnings } = await pad.context.post("/keys/file", chosen);
    pad.show(data);
    // The file may have changed the mode, in which codes are tried.
    if (!errors) await pad.context.change("/run");
    result.replaceChildren(
      errors
        ? status("bad", `${chosen.name} is not used. Correct these lines.`)
        : status("good", `Loaded ${chosen.name}.`),
      ...(errors ?? []).map((error) => remark(error, "bad")),
      ...(warnings ?? []).map((warning) => remark(warning, "")),
      data.file.loaded && !errors ? el("div", "row", remove) : "",
    );
  });
  side.append(el("p", {}, `The machine's maker may have the panel's ${file.kind} file. It holds every code.`));
  side.append(choose, result);
}

/**
 * @param {Remark} remark
 * @param {string} level
 */
function remark({ text, source }, level) {
  return el("p", `note ${level}`, text, source ? el("code", {}, source) : "");
}
