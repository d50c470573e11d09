// Asks the server, and notices when it has stopped.

import { byId } from "./dom.js";
import { given } from "./store.js";

const CHECK_EVERY = 3000; // ms

export const isStopped = () => !byId("stopped").hidden;

const refusal = (message) => ({ mistakes: [{ field: null, where: "", message, related: [] }] });

function fileName(response) {
  return decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
}

/**
 * Sends a file, or any other value as JSON. Gives the server's answer, or `{file, name}` for a
 * download. It never throws: whatever goes wrong comes back as `{mistakes}`. An AbortController's
 * `signal` takes the request back, and the server then stops working on it. `limit` is in bytes.
 */
export async function ask(address, content, { signal, limit = given.maxRequest } = {}) {
  const isFile = content instanceof Blob;
  const body = isFile ? content : new Blob([JSON.stringify(content)]);
  if (body.size > limit) {
    return refusal(`This is over the page's limit of ${limit / 1e6} MB. Shorten it.`);
  }
  const headers = { "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  try {
    const response = await fetch(address, { method: "POST", headers, body, signal });
    if (!response.ok) return refusal(await response.text());
    if (!response.headers.has("Content-Disposition")) return await response.json();
    return { file: await response.blob(), name: fileName(response) };
  } catch {
    if (!signal?.aborted) byId("stopped").hidden = false;
    return refusal("The server does not answer.");
  }
}

/** Checks every few seconds that the server runs. Calls `onReturn` when it is back after a stop. */
export function watchServer(onReturn) {
  async function check() {
    const wasStopped = isStopped();
    const runs = await fetch("/alive").then((response) => response.ok, () => false);
    byId("stopped").hidden = runs;
    if (runs && wasStopped) onReturn();
    setTimeout(check, CHECK_EVERY);
  }
  setTimeout(check, CHECK_EVERY);
}
