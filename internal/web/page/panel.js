// One panel: on the bench with its inspector, or alone as a kiosk.

import { panelPath } from "./api.js";
import { Controls } from "./controls.js";
import { el, part } from "./dom.js";
import { Housing } from "./housing.js";
import { Inspector } from "./inspector.js";
import { listenToKeyboard } from "./keyboard.js";
import { Keypad } from "./keypad.js";
import { Link } from "./link.js";
import { showTrouble, toast } from "./notices.js";
import { Transport } from "./transport.js";

/** @import {Font, Hello, Message, State} from "./types.js" */

const STALE = "Not live: the panel is out of reach.";

/**
 * @param {string} name
 * @param {Font} font
 * @param {boolean} kiosk
 */
export function showPanel(name, font, kiosk) {
  /** @type {Hello | undefined} */
  let hello;
  /** @type {State | undefined} */
  let state;
  /** @type {number | undefined} */
  let beat;

  const path = panelPath(name);
  const keypad = new Keypad((key, action) => {
    if (beat !== undefined) link.send({ type: "key", key, action, beat });
  });
  const housing = new Housing(font, keypad.element);
  const controls = kiosk ? undefined : new Controls(path, keypad);
  const inspector = kiosk ? undefined : new Inspector(path);
  const transport = new Transport(path);
  const link = new Link({ path: `${path}/events${kiosk ? "" : "?traffic=1"}`, probe: path, receive, lost });
  listenToKeyboard(keypad, () => state?.snapshot.indicators.shift === "on");

  document.title = `${name} · Faceplate`;
  part("main").append(transport.element);
  if (controls && inspector) {
    part(".top").append(el("h1", {}, name), el("a", { class: "button", href: `${path}/kiosk` }, "Open kiosk"));
    part("main").append(el("div", "bench", housing.element, controls.element), inspector.element);
  } else {
    part("main").append(housing.element);
  }

  /** @param {string} trouble */
  function draw(trouble) {
    const live = trouble ? undefined : state;
    const may = live && hello?.may;
    const off = live?.snapshot.off ?? false;
    housing.show(live);
    keypad.show(may, live?.held ?? [], off);
    controls?.show(may, off);
    inspector?.show(live);
    transport.show(live?.replay, hello?.may_replay ?? false);
    showTrouble(trouble);
  }

  /** A connection is live from its first beat, which keys must quote. */
  function drawIfLive() {
    if (state && beat !== undefined) draw(state.status.stale ? STALE : "");
  }

  /** @param {string} trouble */
  function lost(trouble) {
    state = beat = undefined;
    draw(trouble);
  }

  /** @param {Message} message */
  function receive(message) {
    switch (message.type) {
      case "hello":
        hello = message;
        housing.describe(hello);
        inspector?.describe(hello);
        break;
      case "state":
        if (message.keys || !state) keypad.setKeys(message.keys ?? []);
        state = message;
        drawIfLive();
        break;
      case "beat": {
        const first = beat === undefined;
        beat = message.beat;
        link.send({ type: "beat", beat });
        if (first) drawIfLive();
        break;
      }
      case "traffic":
        inspector?.log.add(message);
        break;
      case "error":
        toast(message.error);
        break;
    }
  }
}
