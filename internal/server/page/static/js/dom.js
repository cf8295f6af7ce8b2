// Finding and making elements. Strings only ever become text nodes, never HTML.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * Finds an element of index.html, and checks its kind.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

/** @param {string} id */
export const box = (id) => find(id, HTMLElement);

/**
 * Makes an element.
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string>} attributes
 * @param {...Child} children
 */
export function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  fill(element, ...children);
  return element;
}

/**
 * Replaces an element's children, leaving out the absent ones.
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => child instanceof Node || typeof child === "string"));
}

/**
 * @param {string} label
 * @param {string} classes
 * @param {() => unknown} action
 */
export function button(label, classes, action) {
  const element = make("button", { type: "button", class: classes }, label);
  element.addEventListener("click", action);
  return element;
}

/** @param {...Child} children */
export const remark = (...children) => make("p", { class: "quiet" }, ...children);

/**
 * Runs an action when a form is submitted, but not while an earlier run is under way.
 * @param {HTMLFormElement} form
 * @param {() => Promise<unknown>} action
 */
export function onSubmit(form, action) {
  let running = false;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (running) return;
    running = true;
    action().finally(() => (running = false));
  });
}

/** @param {KeyboardEvent} event */
export const isConfirm = (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.isComposing;

/**
 * Makes Ctrl+Enter submit a form, and Escape leave it.
 * @param {HTMLFormElement} form
 * @param {() => void} cancel
 */
export function editingKeys(form, cancel) {
  form.addEventListener("keydown", (event) => {
    if (isConfirm(event)) form.requestSubmit();
    else if (event.key === "Escape" && !event.isComposing) cancel();
    else return;
    event.preventDefault();
  });
}
