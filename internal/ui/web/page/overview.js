// Every panel, live. Only those in sight are watched and drawn.

import { Card } from "./card.js";
import { Link } from "./connection.js";
import { el, part, setText } from "./dom.js";
import { showTrouble } from "./notices.js";

/** @import {Font, List, Message} from "./types.js" */

const MOST_WATCHED = 256;

/** @param {Font} font */
export function showOverview(font) {
  /** @type {Map<string, Card>} */
  const cards = new Map();
  /** @type {Set<string>} */
  const inSight = new Set();
  let live = false;

  const count = el("p", { class: "count", role: "status" });
  const doubts = el("p", { class: "doubts", role: "status" });
  const filter = el("input", { type: "search", name: "filter", placeholder: "Filter", "aria-label": "Filter panels" });
  const grid = el("div", "cards");
  const observer = new IntersectionObserver(sight, { rootMargin: "200px" });
  const link = new Link({ path: "/events", probe: "/panels", receive, lost });
  filter.addEventListener("input", sift);
  part("main").append(el("div", "heading", el("div", {}, el("h1", {}, "Panels"), count, doubts), filter), grid);

  function watch() {
    link.send({ type: "watch", names: [...inSight].slice(0, MOST_WATCHED) });
  }

  /** @param {IntersectionObserverEntry[]} changes */
  function sight(changes) {
    for (const { target, isIntersecting } of changes) {
      const name = target.getAttribute("data-panel") ?? "";
      const card = cards.get(name);
      if (card?.element !== target) continue;
      if (isIntersecting) {
        inSight.add(name);
        card.open();
      } else {
        inSight.delete(name);
        card.close();
      }
    }
    watch();
  }

  function sift() {
    const wanted = filter.value.toLowerCase().split(/\s+/);
    let shown = 0;
    for (const { element, words } of cards.values()) {
      const matches = wanted.every((word) => words.includes(word));
      element.toggleAttribute("hidden", !matches);
      if (matches) shown++;
    }
    const all = `${cards.size} ${cards.size === 1 ? "panel" : "panels"}`;
    setText(count, shown < cards.size ? `${shown} of ${all}` : `${all}${shown ? ". Open one to press its keys." : ""}`);
  }

  /** @param {List} list */
  function update({ models, panels }) {
    const listed = new Map(panels?.map((panel) => [panel.name, panel]));
    const watched = inSight.size;
    for (const [name, card] of cards) {
      if (listed.get(name)?.model === card.model.name) continue;
      observer.unobserve(card.element);
      card.close();
      card.element.remove();
      cards.delete(name);
      inSight.delete(name);
    }
    let next = grid.firstElementChild;
    for (const [name, panel] of listed) {
      const card = cards.get(name) ?? new Card(name, models[panel.model], font);
      if (!cards.has(name)) observer.observe(card.element);
      cards.set(name, card);
      card.setStatus(panel);
      if (card.element === next) next = next.nextElementSibling;
      else grid.insertBefore(card.element, next);
    }
    const cautioned = panels?.filter(({ cautions }) => cautions?.length).length;
    setText(doubts, cautioned ? `⚠ ${cautioned} with a caution` : "");
    sift();
    if (!live || inSight.size !== watched) watch();
    live = true;
    showTrouble("");
  }

  /** @param {Message} message */
  function receive(message) {
    if (message.type === "beat") link.send(message); // a full server drops silent viewers first
    if (message.type === "list") update(message);
    if (message.type !== "screens") return;
    for (const [name, snapshot] of Object.entries(message.screens)) cards.get(name)?.show(snapshot);
  }

  /** @param {string} trouble */
  function lost(trouble) {
    live = false;
    setText(doubts, "");
    for (const card of cards.values()) card.setStatus(undefined);
    showTrouble(trouble);
  }
}
