// Marking stretches of text. The API counts UTF-8 bytes, and JavaScript UTF-16 units.

import { make } from "./dom.js";

/** @import { Edit, Range } from "./types.js" */
/** @typedef {Range & {draw: (text: string) => Node}} Mark */

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** @param {string} text */
const byteLength = (text) => encoder.encode(text).length;

/**
 * Cuts a text at its marks, and lets each draw its stretch. Of marks that overlap, the
 * first keeps what they share.
 * @param {string} text
 * @param {Mark[]} marks
 */
export function marked(text, marks) {
  const bytes = encoder.encode(text);
  const result = document.createDocumentFragment();
  let at = 0;
  for (const { start, end, draw } of marks.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    if (end < at || (end === at && start < at)) continue;
    const from = Math.max(at, start);
    result.append(decoder.decode(bytes.subarray(at, from)), draw(decoder.decode(bytes.subarray(from, end))));
    at = end;
  }
  result.append(decoder.decode(bytes.subarray(at)));
  return result;
}

/**
 * @param {Range[] | undefined} ranges
 * @param {string} [kind] a class for the marks
 * @returns {Mark[]}
 */
export function highlights(ranges = [], kind = "") {
  return ranges.map((range) => ({ ...range, draw: (text) => make("mark", { class: kind }, text) }));
}

/**
 * Shows in a match's source what must go and come to make it the text looked up.
 * @param {Edit[]} edits
 * @param {string} text
 * @returns {Mark[]}
 */
export function differences(edits, text) {
  const bytes = encoder.encode(text);
  const spaceAt = (/** @type {number} */ at) => (bytes[at] === 0x20 ? " " : "");
  return edits.map(({ source, query, source_at, query_at }) => ({
    start: source_at,
    end: source_at + byteLength(source),
    draw(old) {
      if (old) return make("span", {}, make("del", {}, old), make("wbr", {}), query ? make("ins", {}, query) : null);
      // An insertion lies hard against the word before it, or at the start against the one after.
      const [before, after] = source_at > 0 ? [spaceAt(query_at - 1), ""] : ["", spaceAt(query_at + byteLength(query))];
      return make("span", {}, before, make("ins", {}, query), after);
    },
  }));
}
