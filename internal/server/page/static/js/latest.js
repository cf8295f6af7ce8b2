// Keeping only the newest of a series of requests.

/** Long enough to pass over the gaps between keystrokes, and short enough to feel immediate. */
const typingPauseMilliseconds = 180;

export class Latest {
  #controller = new AbortController();
  #timer = 0;

  /** Aborts what is waiting or under way, and returns the signal for its successor. */
  next() {
    clearTimeout(this.#timer);
    this.#controller.abort();
    this.#controller = new AbortController();
    return this.#controller.signal;
  }

  /**
   * Aborts likewise, and starts work once the user pauses.
   * @param {() => void} work
   */
  afterPause(work) {
    this.next();
    this.#timer = setTimeout(work, typingPauseMilliseconds);
  }
}
