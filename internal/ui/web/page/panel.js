// The view of one panel, with its inspector or alone as a kiosk. It connects the parts to the
// WebSocket.

import { panelPath, post } from "./api.js";
import { Cautions } from "./cautions.js";
import { Connection } from "./connection.js";
import { Controls } from "./controls.js";
import { el, query, setAttribute } from "./dom.js";
import { Housing } from "./housing.js";
import { Inspector } from "./inspector.js";
import { listenToKeyboard } from "./keyboard.js";
import { Keypad } from "./keypad.js";
import { showConnectionProblem, toast } from "./notices.js";
import { PlaybackControls } from "./playback.js";
import { PowerButton } from "./power.js";

/** @import {Font, Hello, KeyAction, Message, State} from "./types.js" */

const STALE = "Not live: the panel is out of reach.";

/** @param {State} state */
function styledKeys({ keys = [], styles = {} }) {
  return keys.map((key) => ({ ...key, ...styles[key.name] }));
}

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
  const power = kiosk ? new PowerButton(send, keypad) : undefined;
  const housing = new Housing(font, keypad.element, cautions.element, {
    question: keypad.question.element,
    power: power?.element,
  });
  const controls = kiosk ? undefined : new Controls(send, keypad);
  const inspector = kiosk ? undefined : new Inspector(path);
  const playback = new PlaybackControls(path);
  const connection = new Connection({ path: `${path}/events${kiosk ? "" : "?traffic=1"}`, probe: path, receive, lost });
  listenToKeyboard(keypad, shiftIsOn);

  document.title = `${name} · Faceplate`;
  query("main").append(playback.element);
  if (controls && inspector) {
    query(".top").append(el("h1", {}, name), el("a", { class: "button", href: `${path}/kiosk` }, "Open kiosk"));
    query("main").append(el("div", "bench", housing.element, controls.element), inspector.element);
  } else {
    query("main").append(el("h1", "visually-hidden", name), housing.element);
  }

  /**
   * Sends a message with the number of the last beat, from which the server can tell that it is late.
   * @param {object} message
   */
  function send(message) {
    return beat !== undefined && connection.send({ ...message, beat });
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

  /** @param {string} problem */
  function draw(problem) {
    const live = problem ? undefined : state;
    const may = live && hello?.may;
    const off = live?.snapshot.off ?? false;
    housing.show(live);
    cautions.show(live?.status, hello?.may_dismiss ? dismiss : undefined);
    if (live && may?.press) cautions.countLostKeys(live.status);
    power?.show(may, off);
    setAttribute(keypad.element, "data-shifted", live !== undefined && shiftIsOn());
    keypad.show(may, live?.held ?? [], off);
    controls?.show(may, off);
    inspector?.show(live);
    playback.show(live?.replay, hello?.may_replay ?? false);
    showConnectionProblem(problem);
  }

  /** A connection counts as live only from its first beat, because each key must quote a beat. */
  function drawIfLive() {
    if (state && beat !== undefined) draw(state.status.stale ? STALE : "");
  }

  /** @param {string} problem */
  function lost(problem) {
    state = beat = undefined;
    if (unanswered > 0) cautions.noteKey("unconfirmed", "the page lost its connection before the panel answered");
    unanswered = 0;
    cautions.forgetWaitingKeys();
    draw(problem);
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
        if (message.keys || !state) keypad.setKeys(styledKeys(message));
        state = message;
        drawIfLive();
        break;
      case "beat": {
        const first = beat === undefined;
        beat = message.beat;
        connection.send({ type: "beat", beat });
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
