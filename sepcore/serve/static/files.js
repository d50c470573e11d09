// Starting from an example or a file, pasting a table, and downloads.

import { all, byId, counted, element } from "./dom.js";
import { ask } from "./server.js";
import { changeCase, given, replaceCase, state } from "./store.js";

const KEEP_DOWNLOAD = 60000; // ms for the browser to save a file
const openers = [];

const lines = (mistakes) =>
  mistakes.map(({ where, message }) => [where, message].filter(Boolean).join(": "));

/** Shows some lines over the result, until the next change. With none, it hides them. */
export function say(texts, { wrong = false } = {}) {
  const box = byId("message");
  box.hidden = !texts.length;
  box.classList.toggle("wrong", wrong);
  box.firstElementChild.replaceChildren(...texts.map((text) => element("p", {}, text)));
}

/** Says what could not be done, and why. */
export function sayFailure(what, mistakes) {
  say([what, ...lines(mistakes)], { wrong: true });
}

/** Opens the dialog for a table of operating cases, with `text` in it. */
export function offerTable(text) {
  byId("pasted").value = text;
  byId("paste-mistakes").replaceChildren();
  byId("paste-dialog").showModal();
}

async function addPastedCases() {
  const button = byId("paste-now");
  button.disabled = true;
  const answer = await ask("/paste", { ...state, text: byId("pasted").value });
  button.disabled = false;
  if (!byId("paste-dialog").open) return; // it was cancelled meanwhile
  if (answer.mistakes) {
    const texts = lines(answer.mistakes);
    if (texts.some((text) => text.includes("--"))) {
      texts.push("This page has no such option. Correct the heading or the cell above instead.");
    }
    const shown = texts.map((text) => element("p", { className: "mistake" }, text));
    byId("paste-mistakes").replaceChildren(...shown);
    byId("pasted").focus();
    return;
  }
  byId("paste-dialog").close();
  changeCase(() => {
    // A column that was added only to paste into has nothing but its automatic name.
    const isBlank = (values) => Object.keys(values).length === 1 && /^case \d+$/.test(values.name);
    state.cases = [...state.cases.filter((values) => !isBlank(values)), ...answer.found];
  });
  byId("cases").scrollIntoView({ block: "nearest" });
  say([`Added ${counted(answer.found.length, "operating case")}.`, ...answer.remarks]);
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
  if (answer.mistakes) return sayFailure("The file was not opened.", answer.mistakes);
  replaceCase(answer.found);
  say(answer.remarks);
}

/** Has the browser save a `Blob` under that name. */
export function save(file, name) {
  const href = URL.createObjectURL(file);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_DOWNLOAD);
}

async function download(button) {
  const kind = button.dataset.download;
  const answer = await ask(`/download/${kind}`, state);
  if (answer.mistakes) return sayFailure(`The ${kind} was not made.`, answer.mistakes);
  save(answer.file, answer.name);
}

export function listen() {
  const onClick = (target, act) => target?.addEventListener("click", act);
  const startFrom = (typed) => () => {
    byId("start-dialog").close();
    replaceCase(typed);
  };
  onClick(byId("start"), () => byId("start-dialog").showModal());
  onClick(byId("start-blank"), startFrom({ values: {}, cases: [] }));
  onClick(byId("start-own"), startFrom(given.start));
  for (const button of all("[data-example]")) {
    onClick(button, startFrom(given.examples[button.dataset.example]));
  }
  onClick(byId("open-file"), () => byId("file").click());
  byId("file").addEventListener("change", openFiles);
  onClick(byId("paste-cases"), () => offerTable(""));
  onClick(byId("paste-now"), addPastedCases);
  for (const button of all("dialog .cancel")) onClick(button, () => button.closest("dialog").close());
  for (const button of all("[data-download]")) onClick(button, () => download(button));
  onClick(byId("message").querySelector("button"), () => say([]));
}
