// The operating cases, as a grid with a column for each case.

import { all, byId, cellInput, counted, element, fitText, moveInColumn } from "./dom.js";
import { say } from "./files.js";
import { isOffered, onOffers, showTip, variableKeys } from "./form.js";
import { offerPaste, pastedBlock } from "./paste.js";
import { isGrid, markCells, rowsGrid } from "./rows.js";
import { changeCase, editCase, given, setText, state } from "./store.js";

const VARIABLE = variableKeys();
const LABELS = new Map([["name", "Name"], ...VARIABLE.map(({ key, label }) => [key, label])]);
// Rows that no case uses yet: the user asked for them, or a mistake names them.
const addedRows = new Set();
// The id of the cell whose own grid, such as a composition, is open under its row.
let openCell = null;

const cellId = (column, key) => `operating_case[${column + 1}].${key}`;

/** The name, the keys that the base or any case gives, and the added rows. */
function rowKeys() {
  const inCases = new Set(state.cases.flatMap(Object.keys));
  const listed = VARIABLE.map(({ key }) => key)
    .filter((key) => key in state.values || inCases.has(key) || addedRows.has(key));
  return [...new Set(["name", ...listed, ...inCases])];
}

/** A row of the grid's whole width, which stays in view while the columns scroll. */
function acrossRow(content, className = "") {
  const cell = element("td", { colSpan: state.cases.length + 1 }, content);
  return element("tr", { className: `across-row ${className}` }, cell);
}

function textCell(key, column, ariaLabel) {
  const base = state.values[key];
  const input = cellInput({
    id: cellId(column, key),
    value: state.cases[column][key] ?? "",
    placeholder: key !== "name" && typeof base === "string" ? base : "",
    ariaLabel,
  });
  Object.assign(input.dataset, { key, column });
  return fitText(input);
}

const summary = (rows) => (rows ? counted(rows.length, "row") : "As base");

/** A cell cannot hold a grid, so it has a button that opens the grid. */
function gridCell(key, column, ariaLabel) {
  const id = cellId(column, key);
  const properties = { id, type: "button", ariaLabel, ariaExpanded: id === openCell };
  const button = element("button", properties, summary(state.cases[column][key]));
  Object.assign(button.dataset, { key, column });
  button.addEventListener("click", () => {
    openCell = id === openCell ? null : id;
    showCases();
  });
  return button;
}

/** The row of a key, and under it the grid of its open cell. */
function rowsFor(key) {
  const label = LABELS.get(key) ?? key;
  const cells = state.cases.map((values, column) => {
    const make = isGrid(values, key) ? gridCell : textCell;
    return element("td", {}, make(key, column, `${label}, operating case ${column + 1}`));
  });
  const row = element("tr", {}, element("th", { scope: "row", title: key }, label), ...cells);
  const open = state.cases.find((values, at) => cellId(at, key) === openCell && isGrid(values, key));
  if (!open) return [row];
  const title = `${label} of ${open.name ?? "this case"}`;
  const note = element("p", { className: "note" }, `${title}. It replaces the whole of the base's.`);
  const grid = rowsGrid(open, key, openCell, title);
  grid.addEventListener("input", () => { byId(openCell).textContent = summary(open[key]); });
  return [row, acrossRow(element("div", {}, note, grid))];
}

function removeButton(column) {
  const ariaLabel = `Remove operating case ${column + 1}`;
  const button = element("button", { type: "button", className: "quiet", ariaLabel }, "Remove");
  button.addEventListener("click", () => {
    openCell = null;
    changeCase(() => state.cases.splice(column, 1));
    byId("add-case").focus();
  });
  return element("td", {}, button);
}

function showRowChoices() {
  const [keys, chosen] = [rowKeys(), byId("add-row").value];
  const others = VARIABLE.filter(({ key }) => !keys.includes(key) && isOffered(key));
  const options = others.map(({ key, label }) => new Option(label, key, false, key === chosen));
  byId("add-row").replaceChildren(...options);
  byId("add-row-now").disabled = !others.length;
}

/** Makes the grid anew from the case. The cell that had the focus keeps it. */
export function showCases() {
  const some = state.cases.length > 0;
  const focused = byId("grid").contains(document.activeElement) && document.activeElement.id;
  const keys = rowKeys();
  const buttons = state.cases.map((_, column) => removeButton(column));
  byId("grid").replaceChildren(
    element("thead", {}, ...rowsFor("name")),
    element("tbody", {}, ...keys.slice(1).flatMap(rowsFor)),
    element("tfoot", {}, element("tr", {}, element("th"), ...buttons)),
  );
  showRowChoices();
  byId("no-cases").hidden = some;
  byId("some-cases").hidden = byId("clear-cases").hidden = byId("widen").hidden = !some;
  byId("cases-title").textContent = `Operating cases${some ? ` (${state.cases.length})` : ""}`;
  byId("left").classList.toggle("with-cases", some);
  if (focused) byId(focused)?.focus();
}

export const forgetAddedRows = () => addedRows.clear();

/** Marks each cell that has a mistake, and puts the message under its row. */
export function showMistakes(mistakes) {
  const own = mistakes.filter(({ field }) => field?.startsWith("operating_case["));
  const keyOf = ({ field }) => field.slice(field.indexOf("].") + 2);
  const lacking = own.filter(({ field }) => !byId(field));
  lacking.forEach((mistake) => addedRows.add(keyOf(mistake)));
  if (lacking.length) showCases();
  for (const input of all("#grid [aria-invalid]")) {
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-describedby");
  }
  for (const line of all("#grid .message-row")) line.remove();
  markCells(own, byId("grid"));
  own.filter(({ field }) => byId(field)).reverse().forEach(({ field, message }, at) => {
    const input = byId(field);
    const id = `case-mistake-${at}`;
    input.setAttribute("aria-invalid", true);
    input.setAttribute("aria-describedby", id);
    const name = state.cases[input.dataset.column].name ?? input.ariaLabel;
    const text = element("p", { id, className: "mistake" }, `${name}: ${message}`);
    input.closest("tr").after(acrossRow(text, "message-row"));
  });
}

function addCase() {
  const names = new Set(state.cases.map(({ name }) => name));
  let number = state.cases.length + 1;
  while (names.has(`case ${number}`)) number += 1;
  state.cases.push({ name: `case ${number}` });
}

// A column that was added only to paste into has nothing but its automatic name.
const isUnused = (values) => Object.keys(values).length === 1 && /^case \d+$/.test(values.name);

function put(found, place, firstColumn) {
  if (place !== "fill") {
    const kept = place === "add" ? state.cases.filter((values) => !isUnused(values)) : [];
    state.cases = [...kept, ...found];
    return;
  }
  found.forEach((cells, across) => {
    while (state.cases.length <= firstColumn + across) addCase();
    const values = state.cases[firstColumn + across];
    for (const [key, text] of Object.entries(cells)) setText(values, key, text);
  });
}

/** `key` and the keys of the rows under it, as far as their cells take text. */
function keysFrom(key) {
  const keys = rowKeys();
  const under = keys.includes(key) ? keys.slice(keys.indexOf(key) + 1) : [];
  const firstGrid = under.findIndex((each) => each in given.grids);
  return [key, ...(firstGrid < 0 ? under : under.slice(0, firstGrid))];
}

/** Offers `text` as operating cases. `key` and `column` are of the cell that it was pasted into. */
function paste(text, key, column) {
  offerPaste(text, {
    grid: "operating_case",
    title: "Operating cases",
    noun: "case",
    inOrder: key ? keysFrom(key) : [],
    fillFrom: column !== undefined && `“${state.cases[column].name ?? `case ${column + 1}`}”`,
    isEmpty: !state.cases.length,
    usualPlace: "add",
    put: (found, place) => put(found, place, column),
    afterwards() {
      byId("paste-cases").focus();
      byId("cases").scrollIntoView({ block: "nearest" });
    },
  });
}

/** Calls `act(event, key, column)` for an event in one of the cases' own cells. */
function onCell(type, act) {
  byId("grid").addEventListener(type, (event) => {
    const { key, column } = event.target.dataset;
    if (key && event.target.matches("input")) act(event, key, Number(column));
  });
}

onCell("input", ({ target }, key, column) => {
  addedRows.add(key); // so that the row stays when its last cell is emptied
  editCase(target, () => setText(state.cases[column], key, target.value));
  fitText(target);
});
onCell("focusin", ({ target }, key) => {
  showTip(key, target.placeholder);
  target.scrollIntoView({ block: "nearest", inline: "nearest" });
});
onCell("keydown", (event, _, column) => {
  moveInColumn(event, all(`#grid input[data-column="${column}"]`));
});
onCell("paste", (event, key, column) => {
  const text = pastedBlock(event);
  if (text) paste(text, key, column);
});
// A field would join several cells into one number. They can only be operating cases.
byId("form").addEventListener("paste", (event) => {
  const text = event.target.matches(".field > input") && pastedBlock(event);
  if (!text) return;
  const { key, label, canVary } = event.target.parentElement.dataset;
  if (canVary !== undefined) paste(text, key);
  else say([`“${label}” takes one value, and you pasted several cells.`], { wrong: true });
});
byId("paste-cases").addEventListener("click", () => paste(""));
byId("add-case").addEventListener("click", () => {
  changeCase(addCase);
  const name = byId(cellId(state.cases.length - 1, "name"));
  name.focus();
  name.select();
});
byId("clear-cases").addEventListener("click", () => {
  changeCase(() => { state.cases = []; });
  byId("add-case").focus();
});
byId("widen").addEventListener("click", ({ target }) => {
  target.ariaPressed = byId("left").classList.toggle("wider");
  target.textContent = target.ariaPressed === "true" ? "Narrower" : "Wider";
});
onOffers(showRowChoices);
byId("add-row-now").addEventListener("click", () => {
  const key = byId("add-row").value;
  addedRows.add(key);
  showCases();
  byId(cellId(0, key)).focus();
});
