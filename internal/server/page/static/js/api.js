// The routes of /v1, as functions.

import { call, errorOf, request, upload } from "./http.js";

/** @import { Direction, DocumentReport, Engine, Example, Hit, ImportReport, Info } from "./types.js" */
/** @import { Match, Pair, Refusal, Status, Translation, Watch } from "./types.js" */

const pollMilliseconds = 250;
const pause = () => new Promise((resolve) => setTimeout(resolve, pollMilliseconds));

/** @param {Direction} direction */
const languages = ({ from, to }) => ({ from, to });

/** @returns {Promise<Info>} */
export const info = async () => call("GET", "info");

/** @returns {Promise<Engine[]>} */
export const engines = async () => (await call("GET", "engines")).engines;

/**
 * @param {Direction} direction
 * @param {string} text
 * @param {string} engine
 * @param {AbortSignal} signal
 * @returns {Promise<Translation>}
 */
export async function translate(direction, text, engine, signal) {
  const { results } = await call("POST", "translate", { query: languages(direction), body: { text, engines: [engine] }, signal });
  return results[0].translations[0];
}

/**
 * Asks several engines at once. One that cannot run gives an error in its place.
 * @param {Direction} direction
 * @param {string} text
 * @param {string[]} engines
 * @param {AbortSignal} signal
 * @returns {Promise<(string | Error)[]>}
 */
export async function compare(direction, text, engines, signal) {
  /** @type {{results: {translations: Translation[], error?: Refusal}[]}} */
  const { results } = await call("POST", "translate", { query: languages(direction), body: { text, engines, text_only: true }, signal });
  return results.map(({ translations, error }) => (error ? errorOf(error) : (translations[0]?.text ?? "")));
}

/**
 * @param {Direction} direction
 * @param {{text: string, top: number, min_score: number}} body
 * @param {AbortSignal} signal
 * @returns {Promise<Match[]>}
 */
export const lookup = async (direction, body, signal) => (await call("POST", "lookup", { query: languages(direction), body, signal })).matches;

/**
 * @param {Direction} direction
 * @param {{text: string, top: number, side: string}} body
 * @param {AbortSignal} signal
 * @returns {Promise<Hit[]>}
 */
export const search = async (direction, body, signal) => (await call("POST", "search", { query: languages(direction), body, signal })).matches;

/**
 * @param {Direction} direction
 * @param {{before?: number, limit: number}} page
 * @param {AbortSignal} signal
 * @returns {Promise<{examples: Example[], next?: number}>}
 */
export const list = (direction, page, signal) => call("GET", "examples", { query: { ...languages(direction), ...page }, signal });

/**
 * @param {Direction} direction
 * @param {Pair} pair
 */
export const add = (direction, pair) => call("POST", "examples", { query: languages(direction), body: pair });

/**
 * @param {number} id
 * @param {Pair} pair
 * @returns {Promise<Example>} the example that takes its place
 */
export async function replace(id, pair) {
  const stored = await call("PUT", `examples/${id}`, { body: pair });
  return call("GET", `examples/${stored.id}`);
}

/** @param {number} id */
export const remove = (id) => call("DELETE", `examples/${id}`);

/**
 * Uploads a file, and follows the server's work on it.
 * @param {string} route
 * @param {Direction} direction
 * @param {File} file
 * @param {Watch} watch
 */
async function work(route, direction, file, { signal, progress }) {
  const job = crypto.getRandomValues(new Uint32Array(4)).join("-");
  let ended = false;
  async function follow() {
    for (await pause(); !ended; await pause()) {
      /** @type {Status} */
      const status = await call("GET", `progress/${job}`, { signal });
      if (!ended && status.state === "running" && status.step) progress(status.step, status.done, status.total);
    }
  }
  follow().catch(() => {}); // whatever is wrong, the upload reports it
  return upload(route, { ...languages(direction), name: file.name, job }, file, { signal, progress }).finally(() => (ended = true));
}

/**
 * @param {Direction} direction
 * @param {File} file
 * @param {Watch} watch
 * @returns {Promise<ImportReport>}
 */
export async function importFile(direction, file, watch) {
  const { content } = await work("import", direction, file, watch);
  return JSON.parse(await content.text());
}

/**
 * @param {Direction} direction
 * @param {File} file
 * @param {Watch} watch
 * @returns {Promise<{content: Blob, report: DocumentReport}>}
 */
export async function translateDocument(direction, file, watch) {
  const { content, header } = await work("document", direction, file, watch);
  return { content, report: JSON.parse(header("Precedent-Report") ?? "") };
}

/**
 * @param {Direction} direction
 * @param {string} format
 * @param {Watch} watch
 */
export async function exportMemory(direction, format, { signal, progress }) {
  progress("exporting", 0, 0);
  return (await request("GET", "export", { query: { ...languages(direction), format }, signal })).blob();
}

/**
 * @param {Direction} direction
 * @param {boolean} tune
 */
export const startTraining = (direction, tune) => call("POST", "train", { query: { ...languages(direction), tune } });

/** @returns {Promise<Status>} */
export const training = () => call("GET", "train");

/**
 * Follows the training under way to its end.
 * @param {Watch} watch
 */
export async function followTraining({ signal, progress }) {
  for (;;) {
    /** @type {Status} */
    const status = await (signal.aborted ? call("DELETE", "train") : training());
    if (status.report) return status.report;
    if (status.error) throw errorOf(status.error);
    if (status.state !== "running") throw new DOMException("the training was stopped", "AbortError");
    progress(status.step, status.done, status.total);
    await pause();
  }
}
