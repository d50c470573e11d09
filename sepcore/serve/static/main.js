// Starts the page, and connects its parts. Every change goes through `edit` below, or the
// store's `changeCase`.
//
//   store.js   the case, and Undo        form.js    the fields
//   server.js  asks the server           cases.js   the grid of operating cases
//   result.js  the vessel, or mistakes   files.js   starting, pasting and downloading

import * as cases from "./cases.js";
import { all, byId, counted } from "./dom.js";
import * as files from "./files.js";
import * as form from "./form.js";
import * as result from "./result.js";
import { ask, watchServer } from "./server.js";
import {
  canUndo, changeCase as change, given, hasShell, keep, onCaseChange, rememberForUndo, state, undo,
} from "./store.js";

const tabs = all("[role=tab]");
// All the keystrokes in one field are one step for Undo.
let lastEdited = null;

const pinnedKeys = () => given.pinKeys.filter((key) => key in state.values);

function showControls() {
  for (const tab of tabs) {
    const isOpen = tab.dataset.tab === state.tab;
    tab.setAttribute("aria-selected", isOpen);
    tab.tabIndex = isOpen ? 0 : -1;
  }
  byId("panel").setAttribute("aria-labelledby", `tab-${state.tab}`);
  byId("compare-what").hidden = state.tab !== "compare";
  byId("compared").value = state.compared;
  byId("pin").hidden = state.tab === "compare" || (state.tab === "rate" && hasShell(state.values));
  byId("pin").textContent = state.tab === "rate" ? "Rate the sized vessel" : "Rate this vessel";
  byId("unpin").hidden = !pinnedKeys().length;
  byId("unpin").textContent = `Unpin ${counted(pinnedKeys().length, "dimension")}`;
  byId("undo").disabled = !canUndo();
  all("[data-download=datasheet]")[0].disabled = state.tab === "compare";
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

function openTab(tab) {
  state.tab = tab.dataset.tab;
  tab.focus();
  byId("panel").scrollTop = 0;
  result.showTab();
  afterAnyChange();
}

/** Pins every dimension of the sized vessel that the user has not typed, and opens Rate. */
async function rateSizedVessel() {
  const sent = JSON.stringify(state);
  const answer = await ask("/pins", state);
  if (sent !== JSON.stringify(state)) {
    files.say(["The case changed meanwhile, so nothing was pinned. Try again."], { wrong: true });
  } else if (answer.mistakes) {
    files.sayFailure("There is no sized vessel to rate.", answer.mistakes);
  } else {
    change(() => Object.assign(state, { values: { ...answer.pins, ...state.values }, tab: "rate" }));
    byId("tab-rate").focus();
  }
}

form.listen({ onEdit: edit, onChange: change, onFeed: chooseFeed });
cases.listen({ onEdit: edit, onChange: change, onTable: files.offerTable, onRemarks: files.say });
files.listen();
onCaseChange(showChange);

tabs.forEach((tab, at) => {
  tab.addEventListener("click", () => openTab(tab));
  tab.addEventListener("keydown", ({ key }) => {
    const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[key];
    if (next !== undefined) openTab(tabs.at(next % tabs.length));
  });
});
for (const [setting, selector] of [["units", "[name=units]"], ["compared", "#compared"]]) {
  for (const control of all(selector)) {
    control.addEventListener("change", () => {
      state[setting] = control.value;
      result.showTab();
      afterAnyChange();
    });
  }
}
byId("form").addEventListener("focusout", () => { lastEdited = null; });
// These two buttons take each other's place, so the second click of a double click is left out.
byId("pin").addEventListener("click", ({ detail: clicks }) => {
  if (clicks <= 1) rateSizedVessel();
});
byId("unpin").addEventListener("click", ({ detail: clicks }) => {
  if (clicks > 1) return;
  change(() => {
    for (const key of pinnedKeys()) delete state.values[key];
    if (state.tab === "rate") state.tab = "size";
  });
  byId(`tab-${state.tab}`).focus();
});
byId("undo").addEventListener("click", () => {
  if (undo()) result.forget();
  showAll();
});

showAll();
watchServer(result.refresh);
