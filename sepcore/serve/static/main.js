// Starts the page, and connects its parts. Every change goes through `edit` below, or the
// store's `changeCase`.
//
//   store.js   the case, and Undo        form.js    the fields
//   server.js  asks the server           cases.js   the grid of operating cases
//   result.js  the vessel, or mistakes   files.js   starting, pasting and downloading
//   tabs.js    the tabs, and pins        tuning.js  tuning to a measurement
//   pictures.js  enlarges a picture      overview.js  a project, or a simulator's export

import * as cases from "./cases.js";
import { all, byId } from "./dom.js";
import * as files from "./files.js";
import * as form from "./form.js";
import * as overview from "./overview.js";
import "./pictures.js";
import * as result from "./result.js";
import { watchServer } from "./server.js";
import {
  canUndo, changeCase as change, given, keep, onCaseChange, rememberForUndo, state, undo,
} from "./store.js";
import * as tabs from "./tabs.js";
import "./tuning.js";

// All the keystrokes in one field are one step for Undo.
let lastEdited = null;

function showControls() {
  tabs.show();
  byId("undo").disabled = !canUndo();
  for (const radio of all("[name=units]")) radio.checked = radio.value === state.units;
  document.title = [state.values.name, "sepcore"].filter(Boolean).join(" · ");
}

function afterAnyChange(options) {
  const unsaved = "The browser cannot keep this case, so a reload would lose it. Download it.";
  files.say(keep("state", state) ? [] : [unsaved], { wrong: true });
  showControls();
  result.refresh(options);
}

function showAll() {
  lastEdited = null;
  form.showValues();
  cases.showCases();
  result.showTab();
  afterAnyChange();
}

/** For typing in one field. `apply` changes the state. */
function edit(control, apply) {
  if (control !== lastEdited || control.matches("select")) {
    rememberForUndo();
    result.markBeforeEdit();
  }
  lastEdited = control;
  apply();
  if (control.closest("[data-can-vary]")) cases.showCases();
  afterAnyChange({ typing: control.matches("input") });
}

/** A typed property wins over the feed's. So those of the earlier fluids must not stay behind. */
function chooseFeed(model) {
  const isOfPhase = (key) => given.phaseTables.includes(key.split(".")[0]);
  const cleared = new Set();
  change(() => {
    state.values["feed.model"] = model;
    for (const values of [state.values, ...state.cases]) {
      for (const key of Object.keys(values).filter(isOfPhase)) {
        cleared.add(key);
        delete values[key];
      }
    }
    cases.forgetAddedRows();
  });
  if (!cleared.size) return;
  files.say([
    `The feed now gives the gas and the liquids, so these were cleared: ${[...cleared].join(", ")}.`,
    "Undo brings them back.",
  ]);
}

/** After any change to the case but typing. */
function showChange({ replaced }) {
  if (replaced) {
    cases.forgetAddedRows();
    result.forget();
  }
  showAll();
  if (replaced) byId("form").scrollTop = byId("panel").scrollTop = 0;
}

form.listen({ onEdit: edit, onChange: change, onFeed: chooseFeed });
cases.listen({ onEdit: edit, onChange: change, onTable: files.offerTable, onRemarks: files.say });
files.listen();
onCaseChange(showChange);

tabs.listen(afterAnyChange);
for (const radio of all("[name=units]")) {
  radio.addEventListener("change", () => {
    state.units = radio.value;
    result.showTab();
    afterAnyChange();
  });
}
byId("form").addEventListener("focusout", () => { lastEdited = null; });
byId("undo").addEventListener("click", () => {
  if (undo()) result.forget();
  showAll();
});
overview.listen();

showAll();
watchServer(result.refresh);
