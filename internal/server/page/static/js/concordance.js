// The concordance: every example that has a phrase, with the words that answer to it.

import * as api from "./api.js";
import { box, fill, find, make } from "./dom.js";
import { count, languageName } from "./language.js";
import { Latest } from "./latest.js";
import { highlights } from "./marks.js";
import { couldNotIn } from "./notices.js";
import { editablePair } from "./pair.js";
import { onChange, store } from "./store.js";
import { isShown } from "./views.js";

const phrase = find("phrase", HTMLInputElement);
const side = find("side", HTMLSelectElement);
const latest = new Latest();
const top = 100;

export function show() {
  phrase.focus();
  search();
}

/** @param {string} text a phrase in the source language */
export function searchFor(text) {
  phrase.value = text;
  side.value = "both";
  location.hash = "concordance";
}

async function search() {
  const signal = latest.next();
  const status = box("hit-count");
  if (phrase.value.trim() === "") {
    fill(box("hits"));
    fill(status, "See how a word or phrase was translated before. Letter case does not matter.");
    return;
  }
  fill(status, "Searching…");
  try {
    const hits = await api.search(store.memory, { text: phrase.value, side: side.value, top }, signal);
    const rows = hits.map((hit) =>
      editablePair(hit, {
        source: [...highlights(hit.source_marks), ...highlights(hit.source_aligned, "aligned")],
        target: [...highlights(hit.target_marks), ...highlights(hit.target_aligned, "aligned")],
      }),
    );
    fill(box("hits"), ...rows);
    fill(status, summary(hits.length));
  } catch (error) {
    if (!signal.aborted) fill(box("hits"));
    couldNotIn(status, "search")(error);
  }
}

/** @param {number} found */
function summary(found) {
  if (found === 0) return "No example has this phrase.";
  return found === top ? `The newest ${top} examples. Add a word to see fewer.` : `${count(found, "example")}, newest first.`;
}

phrase.addEventListener("input", () => latest.afterPause(search));
side.addEventListener("change", search);
box("search-form").addEventListener("submit", (event) => {
  event.preventDefault();
  search();
});

onChange((turned) => {
  if (!turned) return;
  const { from, to } = store.memory;
  const choices = { both: "Both languages", source: languageName(from), target: languageName(to) };
  fill(side, ...Object.entries(choices).map(([value, name]) => make("option", { value }, name)));
  fill(box("hits"));
  if (isShown("concordance")) search();
});
