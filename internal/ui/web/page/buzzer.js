// The buzzer: its sound, its sign and the mute.

import { el, setAttribute, setText } from "./dom.js";
import { recall, remember } from "./storage.js";

const PITCH_HZ = 2400;
const VOLUME = 0.08;
const SHORTEST_MS = 60; // for a beep that began and ended between two snapshots
const SIGN_LINGERS_MS = 250;

export class Buzzer {
  #label = el("span");
  element = el("button", { type: "button", class: "buzzer", "data-action": "mute" }, el("span", "grille"), this.#label);
  #muted = recall("muted") === "yes";
  /** @type {AudioContext | undefined} */
  #audio;
  /** @type {OscillatorNode | undefined} */
  #tone;
  /** @type {number | undefined} */
  #beeps;
  #on = false;
  #chirp = 0;
  #linger = 0;

  constructor() {
    this.element.addEventListener("click", () => {
      this.#muted = !this.#muted;
      remember("muted", this.#muted ? "yes" : "no");
      this.#update();
    });
    for (const gesture of ["mousedown", "pointerup", "keydown"]) {
      addEventListener(gesture, () => this.element.isConnected && this.#wake());
    }
    this.#update();
  }

  /** Browsers keep a page silent until it has been touched. */
  #wake() {
    const audio = this.#context();
    if (audio.state !== "running") audio.resume();
  }

  #context() {
    if (!this.#audio) {
      this.#audio = new AudioContext();
      this.#audio.addEventListener("statechange", () => this.#update());
    }
    return this.#audio;
  }

  /** @param {import("./types.js").Snapshot | undefined} snapshot */
  show(snapshot) {
    const beeps = snapshot && (snapshot.beeps ?? 0);
    const started = beeps !== undefined && this.#beeps !== undefined && beeps > this.#beeps;
    this.#beeps = beeps;
    this.#on = snapshot?.indicators.buzzer === "on";
    if (started) {
      clearTimeout(this.#chirp);
      clearTimeout(this.#linger);
      this.#chirp = setTimeout(() => {
        this.#chirp = 0;
        this.#update();
      }, SHORTEST_MS);
      this.#linger = setTimeout(() => {
        this.#linger = 0;
        this.#update();
      }, SIGN_LINGERS_MS);
    }
    this.#update();
  }

  #update() {
    setText(this.#label, this.#muted ? "Muted" : "Sound");
    setAttribute(this.element, "aria-label", "Mute the buzzer");
    setAttribute(this.element, "aria-pressed", this.#muted);
    this.element.classList.toggle("sounding", this.#on || this.#linger !== 0);
    if ((this.#on || this.#chirp) && !this.#muted) {
      this.#tone ??= this.#startTone();
    } else {
      this.#tone?.stop();
      this.#tone = undefined;
    }
  }

  #startTone() {
    const audio = this.#context();
    if (audio.state !== "running") return undefined; // tones would pile up unplayed
    const tone = new OscillatorNode(audio, { type: "triangle", frequency: PITCH_HZ });
    tone.connect(new GainNode(audio, { gain: VOLUME })).connect(audio.destination);
    tone.start();
    return tone;
  }
}
