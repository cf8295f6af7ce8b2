// Browsing the examples of a memory, and adding to them.

import * as api from "./api.js";
import { box, fill, find, onSubmit } from "./dom.js";
import { languageName, setLanguage } from "./language.js";
import { Latest } from "./latest.js";
import { confirmed, couldNot } from "./notices.js";
import { editablePair } from "./pair.js";
import { onChange, refresh, store } from "./store.js";
import { isShown } from "./views.js";

const list = box("example-list");
const form = find("add-form", HTMLFormElement);
const source = find("new-source", HTMLInputElement);
const target = find("new-target", HTMLInputElement);
const latest = new Latest();
const pageSize = 50;

/** Where the next page starts, if there is one. @type {number | undefined} */
let next;

export function show() {
  fill(list);
  box("more-examples").hidden = true;
  showPage();
}

/** @param {number} [before] */
async function showPage(before) {
  try {
    const page = await api.list(store.memory, { before, limit: pageSize }, latest.next());
    const rows = page.examples.map((example) => editablePair(example));
    list.append(...rows);
    next = page.next;
    box("more-examples").hidden = !next;
    if (before) rows[0]?.querySelector("button")?.focus();
  } catch (error) {
    couldNot("read the examples")(error);
  }
}

async function add() {
  await api.add(store.memory, { source: source.value, target: target.value });
  form.reset();
  source.focus();
  confirmed("Example added.");
  show();
  await refresh();
}

box("more-examples").addEventListener("click", () => showPage(next));
onSubmit(form, () => add().catch(couldNot("add the example")));

onChange((turned) => {
  if (!turned) return;
  const { from, to } = store.memory;
  box("new-source-language").textContent = languageName(from);
  box("new-target-language").textContent = languageName(to);
  setLanguage(source, from);
  setLanguage(target, to);
  if (isShown("examples")) show();
});
