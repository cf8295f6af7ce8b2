// The other engines' answers, side by side. They are asked for only while on show.

import * as api from "./api.js";
import { box, fill, find, make, remark } from "./dom.js";
import { passage } from "./language.js";
import { couldNotIn, inWords } from "./notices.js";
import { store } from "./store.js";

const details = find("engines-box", HTMLDetailsElement);

/** The input whose answers are yet to be asked for. @type {{text: string, signal: AbortSignal} | undefined} */
let pending;

/**
 * @param {string} text
 * @param {AbortSignal} signal
 */
export function showEngines(text, signal) {
  pending = { text, signal };
  askEngines();
}

async function askEngines() {
  if (!details.open || !pending || pending.signal.aborted) return;
  const { text, signal } = pending;
  pending = undefined;
  const { to } = store.memory;
  const others = store.engines.slice(1); // the first has given the main answer
  try {
    const answers = await api.compare(store.memory, text, others.map(({ name }) => name), signal);
    const cards = others.flatMap(({ name, summary, own_models }, i) => {
      const answer = answers[i];
      if (own_models && answer instanceof Error) return []; // nobody has trained it
      const says = answer instanceof Error ? remark(inWords(answer)) : answer ? passage(to, answer) : remark("No answer.");
      return make("li", { class: "card", "data-engine": name }, make("h3", {}, name), says, make("p", { class: "about" }, summary));
    });
    fill(box("engines"), make("ul", { class: "engines" }, ...cards));
  } catch (error) {
    couldNotIn(box("engines"), "ask the other engines")(error);
  }
}

details.addEventListener("toggle", askEngines);
