// The buzzer: plays its tone, and lights a loudspeaker icon that is also the mute button.

import { el, setText } from "./dom.js";
import { loadSetting, saveSetting } from "./storage.js";

const PITCH_HZ = 2400;
const VOLUME = 0.08;
const SHORTEST_MS = 60; // for a beep that began and ended between two snapshots
const LIGHT_MS = 250; // the least time for which a beep lights the icon

export class Buzzer {
  #label = el("span");
  element = el("button", { type: "button", class: "buzzer", "data-action": "mute" }, el("span", "grille"), this.#label);
  #muted = loadSetting("muted") === "yes";
  /** @type {AudioContext | undefined} */
  #audio;
  /** @type {OscillatorNode | undefined} */
  #tone;
  /** @type {number | undefined} */
  #beeps;
  #on = false;
  #toneTimer = 0;
  #lightTimer = 0;

  constructor() {
    this.element.addEventListener("click", () => {
      this.#muted = !this.#muted;
      saveSetting("muted", this.#muted ? "yes" : "no");
      this.#update();
    });
    for (const gesture of ["mousedown", "pointerup", "keydown"]) {
      addEventListener(gesture, () => this.element.isConnected && this.#enableAudio());
    }
    this.#update();
  }

  /** Browsers allow audio only after the user has interacted with the page. */
  #enableAudio() {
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
      clearTimeout(this.#toneTimer);
      clearTimeout(this.#lightTimer);
      this.#toneTimer = setTimeout(() => {
        this.#toneTimer = 0;
        this.#update();
      }, SHORTEST_MS);
      this.#lightTimer = setTimeout(() => {
        this.#lightTimer = 0;
        this.#update();
      }, LIGHT_MS);
    }
    this.#update();
  }

  #update() {
    setText(this.#label, this.#muted ? "Muted" : "Sound");
    this.element.title = this.#muted ? "Let the buzzer sound" : "Mute the buzzer";
    this.element.classList.toggle("muted", this.#muted);
    this.element.classList.toggle("sounding", this.#on || this.#lightTimer !== 0);
    if ((this.#on || this.#toneTimer) && !this.#muted) {
      this.#tone ??= this.#startTone();
    } else {
      this.#tone?.stop();
      this.#tone = undefined;
    }
  }

  #startTone() {
    const audio = this.#context();
    if (audio.state !== "running") return undefined; // the tones would queue up and play later
    const tone = new OscillatorNode(audio, { type: "triangle", frequency: PITCH_HZ });
    tone.connect(new GainNode(audio, { gain: VOLUME })).connect(audio.destination);
    tone.start();
    return tone;
  }
}
