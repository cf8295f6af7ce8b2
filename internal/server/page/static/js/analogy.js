// An analogy, drawn as its four sentences: A is to B as C is to D, the input.

import * as api from "./api.js";
import { box, fill, make } from "./dom.js";
import { passage } from "./language.js";
import { couldNotIn } from "./notices.js";
import { store } from "./store.js";

/** @import { Pair } from "./types.js" */

/**
 * Shows the analogy that gives a text's translation, or hides the section if none does.
 * @param {string} text
 * @param {AbortSignal} signal
 */
export async function showAnalogy(text, signal) {
  const place = box("analogy");
  try {
    const translation = await api.translate(store.memory, text, "analogy", signal);
    const ids = (translation.spans.length === 1 && translation.spans[0]?.analogy) || [];
    const [a, b, c] = ids.map((id) => translation.examples.find((example) => example.id === id));
    box("analogy-box").hidden = !a || !b || !c;
    if (!a || !b || !c) return;
    const d = { source: text, target: translation.text };
    const terms = [card("A", a, b), sign("is to"), card("B", b, a), sign("as"), card("C", c, d), sign("is to"), card("D", d, c)];
    fill(place, make("div", { class: "analogy" }, ...terms));
  } catch (error) {
    if (signal.aborted) return;
    box("analogy-box").hidden = false;
    couldNotIn(place, "look for an analogy")(error);
  }
}

/** @param {string} words */
const sign = (words) => make("span", { class: words === "as" ? "sign as" : "sign" }, words);

/**
 * @param {string} letter
 * @param {Pair} term
 * @param {Pair} partner
 */
function card(letter, term, partner) {
  const { from, to } = store.memory;
  return make(
    "div",
    { class: letter === "D" ? "card solved" : "card" },
    make("b", {}, letter),
    passage(from, ...contrast(term.source, partner.source)),
    passage(to, ...contrast(term.target, partner.target)),
  );
}

/**
 * Marks the words of a text that another lacks.
 * @param {string} text
 * @param {string} other
 */
function contrast(text, other) {
  const segmenter = new Intl.Segmenter(undefined, { granularity: "word" });
  const shared = new Set(Array.from(segmenter.segment(other), ({ segment }) => segment));
  return Array.from(segmenter.segment(text), ({ segment }) =>
    shared.has(segment) || !segment.trim() ? segment : make("mark", { class: "aligned" }, segment),
  );
}
