// Requests to the server: the key, and refusals turned into errors that a user can read.

/** @import { Refusal, Watch } from "./types.js" */
/** @typedef {Record<string, string | number | boolean | undefined>} Query */

const keyName = "precedent.key";
const unreachable = "the server does not answer; check that it is still running";

/**
 * The remedies that are different on the page.
 * @type {Record<string, string>}
 */
const remedies = {
  untrained: "this needs training, which you can start under Files",
  unauthorized: "the server does not accept this key",
};

let keyRefused = () => {};

/** @param {() => void} listener */
export function onKeyRefused(listener) {
  keyRefused = listener;
}

/** @param {string} key */
export function setKey(key) {
  sessionStorage.setItem(keyName, key);
}

/** @returns {Record<string, string>} */
function authorization() {
  const key = sessionStorage.getItem(keyName);
  // A header holds bytes, not characters.
  return key ? { Authorization: `Bearer ${String.fromCharCode(...new TextEncoder().encode(key))}` } : {};
}

/**
 * The address is relative, so that a proxy may put the page under a prefix.
 * @param {string} route
 * @param {Query} query
 */
function address(route, query) {
  const given = Object.entries(query).flatMap(([name, value]) => (value === undefined || value === "" ? [] : [[name, String(value)]]));
  return `v1/${route}?${new URLSearchParams(given)}`;
}

/** @param {Refusal} refusal */
export const errorOf = ({ code, error }) => new Error(remedies[code] ?? error, { cause: code });

/**
 * @param {number} status
 * @param {string} body
 */
function refused(status, body) {
  if (status === 401) keyRefused();
  try {
    const refusal = JSON.parse(body);
    if (typeof refusal.error === "string") return errorOf(refusal);
  } catch {
    // A proxy refuses in a form of its own.
  }
  return new Error(`the server answered with status ${status}`);
}

/**
 * @param {string} method
 * @param {string} route
 * @param {{query?: Query, body?: object, signal?: AbortSignal}} [options]
 */
export async function request(method, route, { query = {}, body, signal } = {}) {
  const headers = { ...authorization(), ...(body && { "Content-Type": "application/json" }) };
  const response = await fetch(address(route, query), { method, headers, signal, body: body && JSON.stringify(body) }).catch(() => {
    throw signal?.aborted ? signal.reason : new Error(unreachable);
  });
  if (!response.ok) throw refused(response.status, await response.text());
  return response;
}

/** @param {Parameters<typeof request>} parameters */
export async function call(...parameters) {
  const reply = await (await request(...parameters)).json();
  parameters[2]?.signal?.throwIfAborted(); // a reply that was already in must not overwrite a newer one
  return reply;
}

/**
 * Posts a file. Unlike fetch, XMLHttpRequest tells how much has been sent.
 * @param {string} route
 * @param {Query} query
 * @param {File} file
 * @param {Watch} watch
 * @returns {Promise<{content: Blob, header: (name: string) => string | null}>}
 */
export function upload(route, query, file, { signal, progress }) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const sending = new XMLHttpRequest();
    sending.open("POST", address(route, query));
    sending.responseType = "blob";
    for (const [name, value] of Object.entries(authorization())) sending.setRequestHeader(name, value);
    signal.addEventListener("abort", () => sending.abort());
    sending.upload.onprogress = ({ loaded, total }) => progress("sending", loaded, total);
    sending.onabort = () => reject(signal.reason);
    sending.onerror = () => reject(new Error(`the file could not be read, or ${unreachable}`));
    sending.onload = async () => {
      if (sending.status === 200) resolve({ content: sending.response, header: (name) => sending.getResponseHeader(name) });
      else reject(refused(sending.status, await sending.response.text()));
    };
    sending.send(file);
  });
}
