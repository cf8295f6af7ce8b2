// The main view: a sentence, its translation, and all that the memory says about it.

import * as api from "./api.js";
import { showAnalogy } from "./analogy.js";
import { correct, stopCorrecting } from "./correction.js";
import { box, button, fill, find, isConfirm, make } from "./dom.js";
import { showEngines } from "./engines.js";
import { clearParts, showParts } from "./evidence.js";
import { languageName, quotation, setLanguage } from "./language.js";
import { Latest } from "./latest.js";
import { showMatches } from "./matches.js";
import { confirmed, couldNot, couldNotIn, speak } from "./notices.js";
import { onChange, store } from "./store.js";
import { isShown } from "./views.js";

/** @import { Translation } from "./types.js" */

const source = find("source", HTMLTextAreaElement);
const output = box("translation");
const latest = new Latest();
const starterCount = 3;

/** The answer on screen, unless the input has changed since. @type {Translation | undefined} */
let current;

export function show() {
  source.focus();
  update();
}

function update() {
  const signal = latest.next();
  const text = source.value;
  const blank = text.trim() === "";
  box("starters").hidden = !blank;
  box("findings").hidden = blank;
  if (blank) {
    clear();
    showStarters(signal).catch(couldNot("read the examples"));
    return;
  }
  showMatches(text, signal, (target) => correct(source.value, target));
  translate(text, signal).catch((error) => {
    if (signal.aborted) return;
    clear();
    couldNotIn(output, "translate")(error);
  });
}

function clear() {
  current = undefined;
  output.ariaBusy = null;
  box("verdict").hidden = box("analogy-box").hidden = true;
  fill(box("unknown"));
  fill(box("engines"));
  clearParts();
}

/**
 * @param {string} text
 * @param {AbortSignal} signal
 */
async function translate(text, signal) {
  // Without training, the nearest example is the best answer that there is.
  const translation = await api.translate(store.memory, text, store.memory.trained ? "hybrid" : "memory", signal);
  current = translation;
  output.ariaBusy = null;
  showParts(translation);
  showVerdict(translation);
  showUnknown(translation.unknown);
  speak(translation.text && `${translation.text} ${box("confidence").textContent}`);
  showAnalogy(text, signal);
  showEngines(text, signal);
}

/** @param {Translation} translation */
function showVerdict({ input, text, engine, confidence, examples }) {
  const exact = examples.some((example) => example.source === input && example.target === text);
  // Rounded down and capped, so that only a person's translation ever shows as certain.
  const percent = exact ? 100 : Math.min(99, Math.floor(confidence * 100));
  const gauge = make("span", { class: "gauge" });
  gauge.style.setProperty("--filled", `${percent}%`);
  const words = exact ? "Exact match" : engine === "memory" ? "Nearest example, unchanged" : `${percent}% confidence · ${engine}`;
  fill(box("confidence"), text ? gauge : null, text ? words : null);
  box("copy").hidden = text === "";
  box("verdict").hidden = !box("correction-form").hidden;
}

/** @param {string[]} words */
function showUnknown(words) {
  const list = words.map((word) => quotation(store.memory.from, word));
  fill(box("unknown"), list.length > 0 && "Not in any example:", ...list);
}

/** @param {AbortSignal} signal */
async function showStarters(signal) {
  const { examples } = await api.list(store.memory, { limit: starterCount }, signal);
  const starters = examples.map((example) => {
    const starter = button(example.source, "text", () => {
      source.value = example.source;
      show();
    });
    return setLanguage(starter, store.memory.from);
  });
  fill(box("starter-list"), ...starters);
}

source.addEventListener("input", () => {
  current = undefined;
  output.ariaBusy = "true";
  fill(box("source-mirror"), source.value);
  stopCorrecting();
  latest.afterPause(update);
});

const correctCurrent = () => current && correct(current.input, current.text);
box("correct").addEventListener("click", correctCurrent);
for (const place of [box("source"), output]) place.addEventListener("keydown", (event) => isConfirm(event) && correctCurrent());

box("copy").addEventListener("click", async () => {
  try {
    await navigator.clipboard.writeText(output.textContent);
    confirmed("Copied.");
  } catch {
    // Browsers keep the clipboard from pages that come by plain HTTP from another machine.
    getSelection()?.selectAllChildren(output);
    confirmed("The translation is selected, for you to copy.");
  }
});

onChange((turned) => {
  const { from, to } = store.memory;
  if (turned) {
    stopCorrecting();
    clear();
    box("source-language").textContent = languageName(from);
    box("target-language").textContent = languageName(to);
    for (const element of [source, box("source-mirror")]) setLanguage(element, from);
    for (const element of [output, box("correction")]) setLanguage(element, to);
  }
  if (isShown("translate")) update();
});
