// The examples that resemble the input, with their differences from it.

import * as api from "./api.js";
import { box, button, fill, make, remark } from "./dom.js";
import { differences } from "./marks.js";
import { couldNotIn } from "./notices.js";
import { pair } from "./pair.js";
import { store } from "./store.js";

/** Lower than the usual 70, since one word in a short sentence costs more than 30 points. */
const minScore = 50;
const top = 4;

/**
 * @param {string} text
 * @param {AbortSignal} signal
 * @param {(target: string) => void} use starts a correction from a match's translation
 */
export async function showMatches(text, signal, use) {
  const place = box("matches");
  try {
    const matches = await api.lookup(store.memory, { text, top, min_score: minScore }, signal);
    const rows = matches.map((match) => {
      const badge = make("span", { class: match.score === 100 ? "score exact" : "score" }, `${match.score}%`);
      if (match.penalty) badge.append(` after a penalty of ${match.penalty}`);
      const action = button("Start from this", "slight", () => use(match.target));
      action.dataset.writes = "";
      return pair(match, { source: differences(match.edits, text), badge, actions: [action] });
    });
    fill(place, rows.length > 0 ? make("ul", {}, ...rows) : remark(`No example matches by ${minScore}% or more.`));
  } catch (error) {
    couldNotIn(place, "look for matches")(error);
  }
}
