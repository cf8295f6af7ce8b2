// What the page knows of the store, and the language direction that the user has chosen.

import * as api from "./api.js";
import { box, fill, find, make } from "./dom.js";
import { count, languageName } from "./language.js";
import { couldNot } from "./notices.js";

/** @import { Direction, Engine, Info, Memory } from "./types.js" */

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

/** Reads the store's state, and tells the listeners. */
export async function load() {
  const info = await api.info();
  if (store.engines.length === 0) store.engines = await api.engines();
  // A direction that the user has just imported is the one that they want next.
  const fresh = announced && info.memories.find((memory) => !store.memories.some((old) => keyOf(old) === keyOf(memory)));
  take(info, fresh ? keyOf(fresh) : announced || localStorage.getItem("precedent.direction"));
}

/** Loads after a change. If that fails the change is made all the same, so it never throws. */
export const refresh = () => load().catch(couldNot("read the memory again"));

/** Takes up what was imported or trained elsewhere, and otherwise leaves the page be. */
export async function catchUp() {
  const info = await api.info().catch(() => undefined); // the user's next request says what is wrong
  if (info && JSON.stringify(info.memories) !== JSON.stringify(store.memories)) take(info, announced);
}

/**
 * @param {Info} info
 * @param {string | null} wanted the direction to choose
 */
function take({ memories, read_only: readOnly }, wanted) {
  store.memories = memories;
  document.body.classList.toggle("cannot-write", readOnly);
  document.body.classList.toggle("no-memory", memories.length === 0);
  box("read-only").hidden = !readOnly;
  box("direction-box").hidden = memories.length === 0;
  fill(select, ...memories.map(option));
  choose(wanted);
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
