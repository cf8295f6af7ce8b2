// One example in a list, with the means to edit and delete it.

import * as api from "./api.js";
import { button, editingKeys, fill, make, onSubmit } from "./dom.js";
import { languageName, passage, setLanguage } from "./language.js";
import { marked } from "./marks.js";
import { confirmed, couldNot } from "./notices.js";
import { refresh, store } from "./store.js";

/** @import { Mark } from "./marks.js" */
/** @import { Example } from "./types.js" */

/**
 * @param {Example} example
 * @param {{source?: Mark[], target?: Mark[], badge?: Node, actions?: Node[]}} [extras]
 */
export function pair(example, { source = [], target = [], badge, actions = [] } = {}) {
  const { from, to } = store.memory;
  const date = example.date ? new Date(example.date).toLocaleDateString("en", { dateStyle: "medium" }) : "";
  const about = [`No. ${example.id}`, example.origin, example.context, date].filter(Boolean).join(" · ");
  return make(
    "li",
    { class: "pair" },
    passage(from, marked(example.source, source)),
    passage(to, marked(example.target, target)),
    make("div", { class: "meta" }, badge, make("span", { class: "origin", title: about }, about), ...actions),
  );
}

/**
 * @param {Example} example
 * @param {{source?: Mark[], target?: Mark[]}} [marks]
 */
export function editablePair(example, marks) {
  const actions = [
    button("Edit", "slight edit", () => edit(row, example)),
    button("Delete", "slight danger", () => askToDelete(row, example)),
  ];
  for (const action of actions) {
    action.dataset.writes = "";
    action.ariaLabel = `${action.textContent} example ${example.id}`;
  }
  const row = pair(example, { ...marks, actions });
  return row;
}

/**
 * @param {string} tag
 * @param {string} text
 */
function field(tag, text) {
  return setLanguage(make("textarea", { class: "text", rows: "3", required: "", "aria-label": languageName(tag) }, text), tag);
}

/**
 * @param {HTMLElement} row
 * @param {Example} example
 */
function edit(row, example) {
  const before = [...row.children];
  const source = field(store.memory.from, example.source);
  const target = field(store.memory.to, example.target);
  const cancel = () => restore(row, before);
  const controls = make("div", { class: "meta" }, make("button", { class: "primary" }, "Save"), button("Cancel", "", cancel));
  const form = make("form", {}, source, target, controls);

  async function save() {
    const changed = { source: source.value, target: target.value };
    if (changed.source === example.source && changed.target === example.target) return cancel();
    const saved = editablePair(await api.replace(example.id, changed));
    row.replaceWith(saved);
    saved.querySelector("button")?.focus();
    confirmed("Example changed.");
    await refresh();
  }

  editingKeys(form, cancel);
  onSubmit(form, () => save().catch(couldNot("change the example")));
  fill(row, form);
  target.focus();
}

/**
 * Asks first, since the page could not put back an example's date and details.
 * @param {HTMLElement} row
 * @param {Example} example
 */
function askToDelete(row, example) {
  const before = [...row.children];
  const cancel = () => restore(row, before);
  const confirm = make("button", { class: "slight danger" }, "Delete for good");
  const keep = button("Keep", "slight", cancel);
  const form = make("form", {}, make("div", { class: "meta" }, confirm, keep));

  async function remove() {
    await api.remove(example.id);
    ((row.nextElementSibling ?? row.previousElementSibling)?.querySelector("button") ?? row.parentElement)?.focus();
    row.remove();
    confirmed("Example deleted.");
    await refresh();
  }

  editingKeys(form, cancel);
  onSubmit(form, () => remove().catch(couldNot("delete the example")));
  row.lastElementChild?.replaceWith(form);
  keep.focus();
}

/**
 * @param {HTMLElement} row
 * @param {Element[]} children
 */
function restore(row, children) {
  fill(row, ...children);
  row.querySelector("button")?.focus();
}
