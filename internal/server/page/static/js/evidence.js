// The parts of a translation, and the examples behind the one that is pointed at.

import { searchFor } from "./concordance.js";
import { box, button, fill, make, remark } from "./dom.js";
import { quotation } from "./language.js";
import { highlights, marked } from "./marks.js";
import { pair } from "./pair.js";
import { store } from "./store.js";

/** @import { Span, Translation } from "./types.js" */

const output = box("translation");

/** A click holds its part while the pointer crosses other lines on its way to the examples. */
let held = false;
output.addEventListener("click", () => (held = true));
output.addEventListener("pointerleave", () => (held = false));

export function clearParts() {
  fill(output);
  held = false;
  box("evidence").ariaLive = "off"; // examples are read out when asked for, not at every pause in typing
  fill(box("evidence"));
  fill(box("source-mirror"), typed());
}

const typed = () => /** @type {HTMLTextAreaElement} */ (box("source")).value;

/** @param {Translation} translation */
export function showParts(translation) {
  clearParts();
  if (translation.text === "") {
    fill(output, make("p", { class: "quiet", lang: "en", dir: "ltr" }, "The memory has nothing like this yet."));
    fill(box("evidence"), remark("No example was used."));
    return;
  }
  const marks = translation.spans.map((span) => ({ ...span, draw: (/** @type {string} */ text) => part(translation, span, text) }));
  fill(output, marked(translation.text, marks));
  const first = translation.spans[0];
  if (first) showExamples(translation, first, "Point at any other part, or tab to it, to see its examples.");
}

/**
 * @param {Translation} translation
 * @param {Span} span
 * @param {string} text
 */
function part(translation, span, text) {
  const classes = span.examples.length > 0 ? "part" : "part copied";
  const element = make("span", { class: classes, role: "button", tabindex: "0", "aria-controls": "evidence" }, text);
  // The choice outlasts the pointer, so that the user can move down to read the examples.
  const choose = () => {
    if (element.ariaCurrent || translation.input !== typed()) return;
    output.querySelector("[aria-current]")?.removeAttribute("aria-current");
    element.ariaCurrent = "true";
    box("evidence").ariaLive = "polite";
    fill(box("source-mirror"), marked(translation.input, highlights([{ start: span.source_start, end: span.source_end }])));
    showExamples(translation, span);
  };
  element.addEventListener("pointermove", () => held || choose());
  element.addEventListener("focus", choose);
  element.addEventListener("click", choose);
  return element;
}

/**
 * @param {Translation} translation
 * @param {Span} span
 * @param {string} [hint]
 */
function showExamples(translation, span, hint) {
  const { from, to } = store.memory;
  const rows = span.examples
    .flatMap((id) => translation.examples.find((example) => example.id === id) ?? [])
    .map((example) => {
      const marks = span.marks?.find((marks) => marks.example === example.id);
      return pair(example, { source: highlights(marks?.source), target: highlights(marks?.target) });
    });
  const title = make("span", {}, quotation(from, span.source), span.source ? " → " : "Added: ", quotation(to, span.text));
  const origin = span.dictionary ? "It is from the dictionary." : "It was carried over from your text, or is a glossary term.";
  const seeAll = span.source !== "" && button("Concordance", "slight", () => searchFor(span.source));
  fill(
    box("evidence"),
    span.source !== translation.input && make("p", { class: "fragment quiet" }, title, seeAll),
    rows.length > 0 ? make("ul", {}, ...rows) : remark(`No example stands behind this part. ${origin}`),
    hint && translation.spans.length > 1 && remark(hint),
  );
}

// The arrow keys move between the parts in reading order.
output.addEventListener("keydown", (event) => {
  const backwards = output.matches(":dir(rtl)") ? "ArrowRight" : "ArrowLeft";
  if (!["ArrowLeft", "ArrowRight"].includes(event.key) || event.altKey || event.metaKey) return;
  const here = /** @type {Element} */ (event.target);
  const neighbour = event.key === backwards ? here.previousElementSibling : here.nextElementSibling;
  if (neighbour instanceof HTMLElement) neighbour.focus();
});
