// Naming languages and numbers, and setting users' text in its language.

import { make } from "./dom.js";

/** @import { Child } from "./dom.js" */

const names = new Intl.DisplayNames("en", { type: "language", languageDisplay: "standard" });
const rightToLeft = new Set(["Adlm", "Arab", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"]);

/** @param {string} tag */
export function languageName(tag) {
  try {
    return names.of(tag) ?? tag;
  } catch {
    return tag; // the store takes some tags that browsers do not
  }
}

/**
 * Goes by the language's script where it is known, since dir="auto" would turn around
 * an Arabic sentence that begins with a Latin name or a placeholder.
 * @param {string} tag
 */
function writingDirection(tag) {
  try {
    const { script } = new Intl.Locale(tag).maximize();
    return script ? (rightToLeft.has(script) ? "rtl" : "ltr") : "auto";
  } catch {
    return "auto";
  }
}

/**
 * @template {HTMLElement} T
 * @param {T} element
 * @param {string} tag
 */
export function setLanguage(element, tag) {
  element.lang = tag;
  element.dir = writingDirection(tag);
  return element;
}

/**
 * A block of users' text.
 * @param {string} tag
 * @param {...Child} children
 */
export const passage = (tag, ...children) => setLanguage(make("p", { class: "text" }, ...children), tag);

/**
 * Users' text within a line of the page's own.
 * @param {string} tag
 * @param {...Child} children
 */
export const quotation = (tag, ...children) => setLanguage(make("bdi", { class: "text" }, ...children), tag);

/**
 * @param {number} n
 * @param {string} noun one whose plural ends in s
 */
export const count = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
