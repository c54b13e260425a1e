// One panel: on the bench with its inspector, or alone as a kiosk.

import { panelPath, post } from "./api.js";
import { Cautions } from "./cautions.js";
import { Link } from "./connection.js";
import { Controls } from "./controls.js";
import { el, part, setAttribute } from "./dom.js";
import { Housing } from "./housing.js";
import { Inspector } from "./inspector.js";
import { listenToKeyboard } from "./keyboard.js";
import { Keypad } from "./keypad.js";
import { showTrouble, toast } from "./notices.js";
import { Transport } from "./playback.js";

/** @import {Font, Hello, KeyAction, Message, State} from "./types.js" */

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
  /** How many presses the server has yet to report on. */
  let unanswered = 0;

  const path = panelPath(name);
  const keypad = new Keypad(sendKey);
  const cautions = new Cautions();
  const housing = new Housing(font, keypad.element, cautions.element);
  const controls = kiosk ? undefined : new Controls(send, keypad);
  const inspector = kiosk ? undefined : new Inspector(path);
  const transport = new Transport(path);
  const link = new Link({ path: `${path}/events${kiosk ? "" : "?traffic=1"}`, probe: path, receive, lost });
  listenToKeyboard(keypad, shiftIsOn);

  document.title = `${name} · Faceplate`;
  part("main").append(transport.element);
  if (controls && inspector) {
    part(".top").append(el("h1", {}, name), el("a", { class: "button", href: `${path}/kiosk` }, "Open kiosk"));
    part("main").append(el("div", "bench", housing.element, controls.element), inspector.element);
  } else {
    part("main").append(housing.element);
  }

  /**
   * Quotes the last beat, by which the server knows a message that is late.
   * @param {object} message
   */
  function send(message) {
    return beat !== undefined && link.send({ ...message, beat });
  }

  /**
   * @param {string} key
   * @param {KeyAction} action
   */
  function sendKey(key, action) {
    const sent = send({ type: "key", key, action, need_host: true });
    if (action === "up") return;
    if (sent) unanswered++;
    else cautions.noteKey("lost", "the page has no connection");
  }

  function shiftIsOn() {
    return state?.snapshot.indicators[keypad.shiftKey] === "on";
  }

  function dismiss() {
    post(`${path}/dismiss`, {}).catch(toast);
  }

  /** @param {string} trouble */
  function draw(trouble) {
    const live = trouble ? undefined : state;
    const may = live && hello?.may;
    const off = live?.snapshot.off ?? false;
    housing.show(live);
    cautions.show(live?.status, hello?.may_dismiss ? dismiss : undefined);
    if (live && may?.press) cautions.countLostKeys(live.status);
    keypad.show(may, live?.held ?? [], off);
    setAttribute(keypad.element, "data-shifted", live !== undefined && shiftIsOn());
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
    if (unanswered > 0) cautions.noteKey("unconfirmed", "the page lost its connection before the panel answered");
    unanswered = 0;
    cautions.forgetWaitingKeys();
    draw(trouble);
  }

  /** @param {Message} message */
  function receive(message) {
    switch (message.type) {
      case "hello":
        hello = message;
        keypad.shiftKey = hello.model.shift_key ?? "";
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
      case "delivery":
        if (!message.waited) unanswered--;
        cautions.noteKey(message.delivery, message.reason, message.waited);
        break;
      case "error":
        if (message.delivery) {
          unanswered = Math.max(0, unanswered - 1);
          cautions.noteKey(message.delivery, message.error);
        } else {
          toast(message.error);
        }
        break;
    }
  }
}
