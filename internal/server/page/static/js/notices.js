// Telling the user what happened, on screen and through a screen reader.

import { box, button, fill, make } from "./dom.js";

const toastMilliseconds = 5000;
let toastTimer = 0;

/** @param {string} message says what has been done */
export function confirmed(message) {
  fill(box("error"));
  fill(box("toast"), make("span", {}, message));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(box("toast")), toastMilliseconds);
}

/** @param {string} message for screen readers only */
export function speak(message) {
  box("spoken").textContent = message;
}

/** @param {unknown} error */
export const wasAborted = (error) => error instanceof DOMException && error.name === "AbortError";

/** @param {unknown} error */
export function inWords(error) {
  const message = error instanceof Error ? error.message : String(error);
  return /[.?!]$/.test(message) ? message : `${message}.`;
}

/**
 * Returns a handler that says what could not be done, and why.
 * @param {string} action such as "save the example"
 * @returns {(error: unknown) => void}
 */
export const couldNot = (action) => (error) => {
  if (wasAborted(error)) return;
  const close = button("Close", "slight", () => fill(box("error")));
  fill(box("error"), make("span", {}, `Could not ${action}: ${inWords(error)}`), close);
};

/**
 * Like couldNot, but writes in the place where the result would have been.
 * @param {Element} place
 * @param {string} action
 * @returns {(error: unknown) => void}
 */
export const couldNotIn = (place, action) => (error) => {
  if (wasAborted(error)) return;
  fill(place, make("p", { class: "failure", role: "alert", lang: "en", dir: "ltr" }, `Could not ${action}: ${inWords(error)}`));
};
