// Correcting a translation, and saving it as an example.

import * as api from "./api.js";
import { box, editingKeys, find, onSubmit } from "./dom.js";
import { confirmed, couldNot } from "./notices.js";
import { refresh, store } from "./store.js";

const form = find("correction-form", HTMLFormElement);
const field = find("correction", HTMLTextAreaElement);
const input = find("source", HTMLTextAreaElement);

/** What the user typed and has not saved, which a slip into the input must not lose. */
let draft = { source: "", start: "", typed: "" };

/** @param {boolean} open */
function setOpen(open) {
  form.hidden = !open;
  box("translation").hidden = box("verdict").hidden = open;
}

/**
 * @param {string} source
 * @param {string} start the translation to begin from
 */
export function correct(source, start) {
  if (document.body.classList.contains("cannot-write")) return;
  if (draft.source !== source || draft.start !== start) draft = { source, start, typed: start };
  field.value = draft.typed;
  setOpen(true);
  field.focus();
}

export function stopCorrecting() {
  if (!form.hidden) setOpen(false);
}

function cancel() {
  stopCorrecting();
  box("correct").focus();
}

async function save() {
  await api.add(store.memory, { source: draft.source, target: field.value });
  stopCorrecting();
  confirmed("Saved. The next sentence will use it.");
  input.focus();
  input.select(); // so that typing starts the next sentence
  await refresh();
}

field.addEventListener("input", () => (draft.typed = field.value));
box("cancel-correction").addEventListener("click", cancel);
editingKeys(form, cancel);
onSubmit(form, () => save().catch(couldNot("save the translation")));
