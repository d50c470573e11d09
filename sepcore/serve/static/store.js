// The case and the page's settings. They are kept for this browser tab, so a reload loses nothing.
// Every change to the case goes through here, so that Undo can take it back.

import { byId } from "./dom.js";

const MOST_UNDO_STEPS = 100;
const MOST_KEPT = 1e6; // letters of Undo and of Redo that outlast a reload
const changeListeners = [];
const editListeners = [];

/** What the command line gave the page. */
export const given = JSON.parse(byId("given").textContent);

/** What `keep` stored under that name; null if there is none, or the browser allows no storage. */
export function kept(name) {
  try {
    return JSON.parse(sessionStorage.getItem(name));
  } catch {
    return null; // the first `keep` then fails too, and the user is told
  }
}

/** Stores a value until the tab is closed. Returns false if the browser refuses. */
export function keep(name, value) {
  try {
    sessionStorage.setItem(name, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export const hasShell = (values) => "vessel.diameter" in values && "vessel.length" in values;

/**
 * `values` has the text of each field by its key, and `cases` the same for each operating case.
 * A grid has a list of rows in place of text, and each row has the text of its cells by column.
 */
export const state = kept("state") ?? {
  ...structuredClone(given.start),
  tab: hasShell(given.start.values) ? "rate" : "size",
  compared: "methods",
  units: given.units,
};

// Each step is JSON: the case and the tab to go back to, and whether they were saved.
const steps = { undo: kept("undo") ?? [], redo: kept("redo") ?? [] };
// What the case was when it was last opened or downloaded.
let saved = kept("saved") ?? caseAsText(given.start);
// All the keystrokes in one field are one step for Undo.
let lastEdited = null;

/** A case as JSON, by which two can be compared. */
export function caseAsText({ values, cases } = state) {
  return JSON.stringify({ values, cases });
}

/** Sets the text or the rows of a key in `values` or in one of `cases`. Nothing removes the key. */
export function setText(values, key, text) {
  if (Array.isArray(text) ? text.length : text.trim()) values[key] = text;
  else delete values[key];
}

/** Call this when a file has the case as it is now. Closing the tab then asks nothing. */
export function markSaved() {
  saved = caseAsText();
  keep("saved", saved);
}

function keepSteps() {
  for (const [name, some] of Object.entries(steps)) {
    some.splice(0, some.length - MOST_UNDO_STEPS);
    let letters = 0;
    const oldest = some.findLastIndex((step) => (letters += step.length) > MOST_KEPT) + 1;
    if (!keep(name, some.slice(oldest))) keep(name, []);
    byId(name).disabled = !some.length;
  }
}

function stepToHere(replaced) {
  const { values, cases, tab } = state;
  return JSON.stringify({ values, cases, tab, replaced, isSaved: saved === caseAsText() });
}

function rememberForUndo(replaced) {
  steps.undo.push(stepToHere(replaced));
  steps.redo.length = 0;
  keepSteps();
}

function announceChange(replaced) {
  lastEdited = null;
  for (const listener of changeListeners) listener({ replaced });
}

/** Takes a step from one list, "undo" or "redo", and puts the way back on the other. */
function takeStep(from, to) {
  const { replaced, isSaved, ...other } = JSON.parse(steps[from].pop());
  steps[to].push(stepToHere(replaced));
  keepSteps();
  Object.assign(state, other);
  if (isSaved) markSaved();
  announceChange(replaced);
}

/** Calls `listener({control, isNew})` after each `editCase`. */
export const onCaseEdit = (listener) => editListeners.push(listener);

/** Calls `listener({replaced})` after any other change, and after Undo and Redo. */
export const onCaseChange = (listener) => changeListeners.push(listener);

/** Runs `apply`, which puts what was typed in `control` into `state`. The result follows. */
export function editCase(control, apply) {
  const isNew = control !== lastEdited || control.matches("select");
  if (isNew) rememberForUndo(false);
  lastEdited = control;
  apply();
  for (const listener of editListeners) listener({ control, isNew });
}

/** Runs `apply`, which changes `state`, as one step for Undo. The form and the result follow. */
export function changeCase(apply, { replaced = false } = {}) {
  rememberForUndo(replaced);
  apply();
  announceChange(replaced);
}

/** Puts another case, `{values, cases}`, on the page as one step for Undo. */
export function replaceCase(typed) {
  const { values, cases } = structuredClone(typed);
  const tab = hasShell(values) ? "rate" : "size";
  changeCase(() => Object.assign(state, { values, cases, tab }), { replaced: true });
  markSaved();
}

keep("saved", saved);
keepSteps();
byId("undo").addEventListener("click", () => takeStep("undo", "redo"));
byId("redo").addEventListener("click", () => takeStep("redo", "undo"));
byId("form").addEventListener("focusout", () => { lastEdited = null; });
window.addEventListener("beforeunload", (event) => {
  if (saved !== caseAsText()) event.preventDefault();
});
