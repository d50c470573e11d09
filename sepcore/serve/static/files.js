// Starting from an example or a file, downloads, and the message over the result.

import { all, byId, element } from "./dom.js";
import { offlineCase } from "./offline_case.js";
import { ask } from "./server.js";
import { caseAsText, given, markSaved, replaceCase, state } from "./store.js";

const KEEP_DOWNLOAD = 60000; // ms for the browser to save a file
const WAIT_FOR_CASE = 3000; // ms for a server that is busy
const openers = [];

const lines = (mistakes) =>
  mistakes.map(({ where, message }) => [where, message].filter(Boolean).join(": "));

/** Shows some lines over the result, until the next change. With none, it hides them. */
export function say(texts, { wrong = false } = {}) {
  const box = byId("message");
  box.hidden = !texts.length;
  box.classList.toggle("wrong", wrong);
  box.firstElementChild.replaceChildren(...texts.map((text) => element("p", {}, text)));
  if (texts.length) box.scrollIntoView({ block: "nearest" });
}

/** Says what could not be done, and why. */
export function sayFailure(what, mistakes) {
  say([what, ...lines(mistakes)], { wrong: true });
}

/** Says that a file was not opened, so that the vessel on the page is not taken for that file's. */
export function sayNotOpened(name, mistakes) {
  const shown = state.values.name ? `“${state.values.name}”` : "the earlier case";
  sayFailure(`${name} was not opened. The page still shows ${shown}.`, mistakes);
}

/**
 * Offers `opener` whatever the user opens that is not one case. `opener(files, kind)` gets the
 * chosen `File`s, and gives true, or a promise of it, if it has dealt with them. `kind` is a
 * `FileKind` of opening.py, or "several". If no opener takes them, the page says what they are.
 */
export const offerFilesTo = (opener) => openers.push(opener);

async function isTaken(files, kind) {
  for (const opener of openers) if (await opener(files, kind)) return true;
  return false;
}

async function openFiles() {
  const files = [...byId("file").files];
  byId("file").value = "";
  if (!files.length) return;
  byId("start-dialog").close();
  if (files.length > 1) {
    if (!await isTaken(files, "several")) say(["Open one case at a time."], { wrong: true });
    return;
  }
  const [file] = files;
  const answer = await ask(`/open?name=${encodeURIComponent(file.name)}`, file);
  const kind = answer.notACase ?? (file.size > given.maxRequest && "other");
  if (kind && await isTaken(files, kind)) return;
  if (answer.mistakes) return sayNotOpened(file.name, answer.mistakes);
  replaceCase(answer.found);
  say(answer.remarks);
}

/** Has the browser save a `Blob` under that name. */
export function save(file, name) {
  const href = URL.createObjectURL(file);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD);
}

async function download(kind) {
  document.body.classList.add("awaits-file");
  const answer = await ask(`/download/${kind}`, state);
  document.body.classList.remove("awaits-file");
  if (answer.mistakes) sayFailure(`The ${kind} was not made.`, answer.mistakes);
  else save(answer.file, answer.name);
}

/** The case is always saved. If the server does not give the file, the page writes it. */
async function downloadCase() {
  const sent = caseAsText();
  const answer = await ask("/download/case", state, { signal: AbortSignal.timeout(WAIT_FOR_CASE) });
  const { file, name } = answer.file ? answer : offlineCase(JSON.parse(sent));
  save(file, name);
  if (sent === caseAsText()) markSaved();
}

const onClick = (target, act) => target.addEventListener("click", act);
const startFrom = (typed) => () => {
  byId("start-dialog").close();
  replaceCase(typed);
};
onClick(byId("start"), () => byId("start-dialog").showModal());
onClick(byId("start-blank"), startFrom({ values: {}, cases: [] }));
for (const button of all("[data-example]")) {
  onClick(button, startFrom(given.examples[button.dataset.example]));
}
onClick(byId("open-file"), () => byId("file").click());
byId("file").addEventListener("change", openFiles);
for (const button of all("dialog .cancel")) onClick(button, () => button.closest("dialog").close());
for (const button of all("[data-download]")) {
  const kind = button.dataset.download;
  onClick(button, () => (kind === "case" ? downloadCase() : download(kind)));
}
onClick(byId("message").querySelector("button"), () => say([]));
