// Starts the page, and connects its parts. Every change goes through the store's
// `editCase` or `changeCase`.
//
//   store.js   the case, and Undo        form.js    the fields
//   server.js  asks the server           cases.js   the grid of operating cases
//   result.js  the vessel, or mistakes   files.js   starting, opening and downloading
//   tabs.js    the tabs, and pins        tuning.js  tuning to a measurement
//   pictures.js  enlarges a picture      overview.js  a project, or a simulator's export
//   rows.js    the other grids           paste.js   pasting cells into any grid
//   served.js  the command line's file   offline_case.js  a case file with no server

import * as cases from "./cases.js";
import { all, byId } from "./dom.js";
import * as files from "./files.js";
import * as form from "./form.js";
import * as overview from "./overview.js";
import "./pictures.js";
import * as result from "./result.js";
import { checkServedFile } from "./served.js";
import { watchServer } from "./server.js";
import { keep, onCaseChange, onCaseEdit, state } from "./store.js";
import * as tabs from "./tabs.js";
import "./tuning.js";

function showControls() {
  tabs.show();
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
  form.showValues();
  cases.showCases();
  result.showTab();
  afterAnyChange();
}

/** After typing in one field. `isNew` is false for the later keystrokes there. */
function showEdit({ control, isNew }) {
  if (isNew) result.markBeforeEdit();
  if (control.closest("[data-can-vary]")) cases.showCases();
  form.followChoices();
  afterAnyChange({ typing: control.matches("input") });
}

/** After any change to the case but typing. */
function showChange({ replaced }) {
  if (replaced) result.forget();
  cases.forgetAddedRows();
  showAll();
  if (replaced) byId("form").scrollTop = byId("panel").scrollTop = 0;
}

onCaseEdit(showEdit);
onCaseChange(showChange);
tabs.listen(afterAnyChange);
for (const radio of all("[name=units]")) {
  radio.addEventListener("change", () => {
    state.units = radio.value;
    result.showTab();
    afterAnyChange();
  });
}
overview.listen();
// After the first click of a double click, another button may lie under the pointer.
document.addEventListener("click", (event) => {
  const button = event.target.closest("button:not(#undo, #redo, #add-case)");
  if (button && event.detail > 1) event.stopPropagation();
}, { capture: true });

showAll();
checkServedFile();
watchServer(() => {
  form.followChoices();
  result.refresh();
  checkServedFile();
});
