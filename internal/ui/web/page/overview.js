// The overview of all panels. Only the cards that are scrolled into view get screens from the
// server.

import { Card } from "./card.js";
import { Connection } from "./connection.js";
import { el, query, setText } from "./dom.js";
import { showConnectionProblem } from "./notices.js";

/** @import {Font, List, Message} from "./types.js" */

const MAX_WATCHED = 256;

/** @param {Font} font */
export function showOverview(font) {
  /** @type {Map<string, Card>} */
  const cards = new Map();
  /** @type {Set<string>} */
  const visible = new Set();
  let live = false;

  const count = el("p", { class: "count", role: "status" });
  const cautionCount = el("p", { class: "caution-count", role: "status" });
  const filter = el("input", { type: "search", name: "filter", placeholder: "Filter", "aria-label": "Filter panels" });
  const grid = el("div", "cards");
  const observer = new IntersectionObserver(updateVisible, { rootMargin: "200px" });
  const connection = new Connection({ path: "/events", probe: "/panels", receive, lost });
  filter.addEventListener("input", applyFilter);
  query("main").append(el("div", "heading", el("div", {}, el("h1", {}, "Panels"), count, cautionCount), filter), grid);

  function watch() {
    connection.send({ type: "watch", names: [...visible].slice(0, MAX_WATCHED) });
  }

  /** @param {IntersectionObserverEntry[]} changes */
  function updateVisible(changes) {
    for (const { target, isIntersecting } of changes) {
      const name = target.getAttribute("data-panel") ?? "";
      const card = cards.get(name);
      if (card?.element !== target) continue;
      if (isIntersecting) {
        visible.add(name);
        card.open();
      } else {
        visible.delete(name);
        card.close();
      }
    }
    watch();
  }

  function applyFilter() {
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
    const watched = visible.size;
    for (const [name, card] of cards) {
      if (listed.get(name)?.model === card.model.name) continue;
      observer.unobserve(card.element);
      card.close();
      card.element.remove();
      cards.delete(name);
      visible.delete(name);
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
    setText(cautionCount, cautioned ? `⚠ ${cautioned} with a caution` : "");
    applyFilter();
    if (!live || visible.size !== watched) watch();
    live = true;
    showConnectionProblem("");
  }

  /** @param {Message} message */
  function receive(message) {
    if (message.type === "beat") connection.send(message); // at its limit, the server drops silent viewers first
    if (message.type === "list") update(message);
    if (message.type !== "screens") return;
    for (const [name, snapshot] of Object.entries(message.screens)) cards.get(name)?.show(snapshot);
  }

  /** @param {string} problem */
  function lost(problem) {
    live = false;
    setText(cautionCount, "");
    for (const card of cards.values()) card.setStatus(undefined);
    showConnectionProblem(problem);
  }
}
