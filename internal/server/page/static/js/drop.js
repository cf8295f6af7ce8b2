// Taking files that are dropped on the page or chosen, and handing files back.

import { make } from "./dom.js";

/**
 * @param {HTMLElement} zone
 * @param {HTMLInputElement} input
 * @param {(files: File[]) => void} take
 */
export function acceptFiles(zone, input, take) {
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    input.value = ""; // so that the same file can be chosen again
    if (files.length > 0) take(files);
  });
  zone.addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0) take(files);
  });
}

/**
 * Calls a function when files are dragged over the page. It also keeps the browser from
 * leaving the page for a file that is dropped beside its zone.
 * @param {() => void} onDrag
 */
export function watchDrags(onDrag) {
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      if (type === "dragover") onDrag();
    });
  }
}

/**
 * Frees the files that the links in an element hold in memory.
 * @param {Element} place
 */
export function forgetDownloads(place) {
  for (const link of place.querySelectorAll("a")) if (link.download) URL.revokeObjectURL(link.href);
}

/**
 * Starts a download, and returns a link that repeats it.
 * @param {Blob} content
 * @param {string} name
 */
export function download(content, name) {
  // With its own type, a translated web page could be opened with this page's rights.
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  const link = make("a", { href, download: name }, name);
  link.click();
  return link;
}
