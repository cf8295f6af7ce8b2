// What the page knows of the store, and the language direction that the user has chosen.

import * as api from "./api.js";
import { box, fill, find, make } from "./dom.js";
import { count, languageName } from "./language.js";

/** @import { Direction, Engine, Memory } from "./types.js" */

const select = find("direction", HTMLSelectElement);
/** @type {((turned: boolean) => void)[]} */
const listeners = [];
let announced = "";

export const store = {
  /** The chosen memory, whose languages are "" while the store is empty. @type {Memory} */
  memory: { from: "", to: "", examples: 0, trained: false },
  /** @type {Memory[]} */
  memories: [],
  /** @type {Engine[]} */
  engines: [],
};

/** @param {Direction} direction */
const keyOf = ({ from, to }) => `${from} ${to}`;

/**
 * Calls a listener whenever the chosen memory may have changed.
 * @param {(turned: boolean) => void} listener is told whether it is now another direction
 */
export function onChange(listener) {
  listeners.push(listener);
}

/** Reads the store's state again, and tells the listeners. */
export async function refresh() {
  const { memories, read_only: readOnly } = await api.info();
  if (store.engines.length === 0) store.engines = await api.engines();
  // A direction that has just been imported is the one that the user wants next.
  const fresh = announced && memories.find((memory) => !store.memories.some((old) => keyOf(old) === keyOf(memory)));
  store.memories = memories;
  document.body.classList.toggle("cannot-write", readOnly);
  document.body.classList.toggle("no-memory", memories.length === 0);
  box("read-only").hidden = !readOnly;
  box("direction-box").hidden = memories.length === 0;
  fill(select, ...memories.map(option));
  choose(fresh ? keyOf(fresh) : announced || localStorage.getItem("precedent.direction"));
}

/** @param {Memory} memory */
function option(memory) {
  return make("option", { value: keyOf(memory) }, `${languageName(memory.from)} → ${languageName(memory.to)}`);
}

/** @param {string | null} wanted */
function choose(wanted) {
  store.memory = store.memories.find((memory) => keyOf(memory) === wanted) ?? store.memories[0] ?? store.memory;
  const key = keyOf(store.memory);
  const turned = key !== announced;
  announced = select.value = key;
  box("size").textContent = count(store.memory.examples, "example");
  box("untrained").hidden = store.memory.trained || store.memory.examples === 0;
  box("empty").hidden = store.memories.length > 0;
  for (const listener of listeners) listener(turned);
}

select.addEventListener("change", () => {
  localStorage.setItem("precedent.direction", select.value);
  choose(select.value);
});
