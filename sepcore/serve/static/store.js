// The case and the page's settings. They are kept for this browser tab, so a reload loses nothing.

import { byId } from "./dom.js";

const MOST_UNDO_STEPS = 100;
const undoSteps = [];
const listeners = [];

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

/** `values` has the text of each field by its key, and `cases` the same for each operating case. */
export const state = kept("state") ?? {
  ...structuredClone(given.start),
  tab: hasShell(given.start.values) ? "rate" : "size",
  compared: "methods",
  units: given.units,
};

/** Sets the text of a key in `values` or in one of `cases`. Empty text removes the key. */
export function setText(values, key, text) {
  if (text.trim()) values[key] = text;
  else delete values[key];
}

/** Call this before a change that Undo should take back. */
export function rememberForUndo({ replacesCase = false } = {}) {
  const { values, cases, tab } = state;
  undoSteps.push(JSON.stringify({ values, cases, tab, replacesCase }));
  if (undoSteps.length > MOST_UNDO_STEPS) undoSteps.shift();
}

/** Calls `listener({replaced})` after each `changeCase` and `replaceCase`. */
export const onCaseChange = (listener) => listeners.push(listener);

/** Runs `apply`, which changes `state`, as one step for Undo. The form and the result follow. */
export function changeCase(apply, { replaced = false } = {}) {
  rememberForUndo({ replacesCase: replaced });
  apply();
  for (const listener of listeners) listener({ replaced });
}

/** Puts another case, `{values, cases}`, on the page as one step for Undo. */
export function replaceCase(typed) {
  const { values, cases } = structuredClone(typed);
  const tab = hasShell(values) ? "rate" : "size";
  changeCase(() => Object.assign(state, { values, cases, tab }), { replaced: true });
}

export const canUndo = () => undoSteps.length > 0;

/** Takes back the last change. Returns whether that change had replaced the whole case. */
export function undo() {
  const { replacesCase, ...earlier } = JSON.parse(undoSteps.pop());
  Object.assign(state, earlier);
  return replacesCase;
}
