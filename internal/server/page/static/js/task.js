// Long work on screen: a progress bar, a way to stop, and the outcome in words.

import { button, fill, make } from "./dom.js";
import { forgetDownloads } from "./drop.js";
import { couldNot, couldNotIn, wasAborted } from "./notices.js";

/** @import { Child } from "./dom.js" */
/** @import { Watch } from "./types.js" */

export class Task {
  #place;
  #action;
  #status = make("div", { role: "status" });
  running = false;

  /**
   * @param {HTMLElement} place
   * @param {string} action such as "import the file"
   */
  constructor(place, action) {
    this.#place = place;
    this.#action = action;
    fill(place, this.#status);
  }

  /**
   * Runs work and shows what it returns, unless earlier work is still running.
   * @param {(watch: Watch) => Promise<Child[]>} work
   */
  async run(work) {
    if (this.running) {
      couldNot(this.#action)("the one before is still under way; wait for it, or stop it");
      return;
    }
    this.running = true;
    const controller = new AbortController();
    const bar = make("progress", { "aria-label": "Progress" });
    const stop = button("Stop", "slight", () => controller.abort());
    forgetDownloads(this.#status);
    fill(this.#status, "Starting…");
    this.#place.append(bar, stop);

    /** @type {Watch["progress"]} */
    const progress = (step, done, total) => {
      const words = `${step.charAt(0).toUpperCase()}${step.slice(1)}…`;
      if (step && this.#status.textContent !== words) fill(this.#status, words); // a screen reader says each step once
      if (total > 0) bar.value = done / total;
      else bar.removeAttribute("value");
    };
    try {
      fill(this.#status, ...(await work({ signal: controller.signal, progress })));
    } catch (error) {
      if (wasAborted(error)) fill(this.#status, "Stopped.");
      else couldNotIn(this.#status, this.#action)(error);
    } finally {
      bar.remove();
      stop.remove();
      this.running = false;
    }
  }
}
