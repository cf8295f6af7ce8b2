// Showing the view that the address names.

import { box } from "./dom.js";
import { store } from "./store.js";

/** @typedef {{show(): void}} View */

/** @type {Record<string, View>} */
let views = {};
let shown = "";

/** @param {string} name */
export const isShown = (name) => name === shown;

/** @param {Record<string, View>} byName */
export function defineViews(byName) {
  views = byName;
}

/** Follows the address, except that an empty store has nothing to show but how to fill it. */
export function followAddress() {
  const named = location.hash.slice(1);
  if (store.memories.length === 0) history.replaceState(null, "", "#files");
  show(store.memories.length === 0 ? "files" : Object.hasOwn(views, named) ? named : "translate");
}

/** @param {string} name */
export function show(name) {
  box("views").hidden = name === "key" || store.memories.length === 0;
  if (name === shown) return;
  shown = name;
  for (const view of document.querySelectorAll(".view")) view.toggleAttribute("hidden", view.id !== `view-${name}`);
  for (const link of box("views").querySelectorAll("a")) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  views[name]?.show();
}
