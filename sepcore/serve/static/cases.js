// The operating cases, as a grid with a column for each case.

import { all, byId, element } from "./dom.js";
import { showTip, variableKeys } from "./form.js";
import { setText, state } from "./store.js";

const VARIABLE = variableKeys();
const LABELS = new Map([["name", "Name"], ...VARIABLE.map(({ key, label }) => [key, label])]);
// Rows that no case uses yet: the user asked for them, or a mistake names them.
const addedRows = new Set();

const cellId = (column, key) => `operating_case[${column + 1}].${key}`;

/** The name, the keys that the base or any case gives, and the added rows. */
function rowKeys() {
  const inCases = new Set(state.cases.flatMap(Object.keys));
  const listed = VARIABLE.map(({ key }) => key)
    .filter((key) => key in state.values || inCases.has(key) || addedRows.has(key));
  return [...new Set(["name", ...listed, ...inCases])];
}

function row(key) {
  const label = LABELS.get(key) ?? key;
  const cells = state.cases.map((values, column) => {
    const input = element("input", {
      id: cellId(column, key),
      value: values[key] ?? "",
      placeholder: key === "name" ? "" : state.values[key] ?? "",
      ariaLabel: `${label}, operating case ${column + 1}`,
      autocomplete: "off",
      spellcheck: false,
    });
    Object.assign(input.dataset, { key, column });
    return element("td", {}, input);
  });
  return element("tr", {}, element("th", { scope: "row", title: key }, label), ...cells);
}

function removeButton(column) {
  const ariaLabel = `Remove operating case ${column + 1}`;
  const button = element("button", { type: "button", className: "quiet", ariaLabel }, "Remove");
  button.dataset.column = column;
  return element("td", {}, button);
}

/** Makes the grid anew from the case. The cell that had the focus keeps it. */
export function showCases() {
  const some = state.cases.length > 0;
  const focused = byId("grid").contains(document.activeElement) && document.activeElement.id;
  const keys = rowKeys();
  const buttons = state.cases.map((_, column) => removeButton(column));
  byId("grid").replaceChildren(
    element("thead", {}, row("name")),
    element("tbody", {}, ...keys.slice(1).map(row)),
    element("tfoot", {}, element("tr", {}, element("th"), ...buttons)),
  );
  const others = VARIABLE.filter(({ key }) => !keys.includes(key));
  byId("add-row").replaceChildren(...others.map(({ key, label }) => new Option(label, key)));
  byId("add-row-now").disabled = !others.length;
  byId("no-cases").hidden = some;
  byId("some-cases").hidden = byId("clear-cases").hidden = !some;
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
  own.filter(({ field }) => byId(field)).reverse().forEach(({ field, message }, at) => {
    const input = byId(field);
    const id = `case-mistake-${at}`;
    input.setAttribute("aria-invalid", true);
    input.setAttribute("aria-describedby", id);
    const name = state.cases[input.dataset.column].name ?? input.ariaLabel;
    const text = element("p", { id, className: "mistake" }, `${name}: ${message}`);
    const cell = element("td", { colSpan: state.cases.length + 1 }, text);
    input.closest("tr").after(element("tr", { className: "message-row" }, cell));
  });
}

function addCase() {
  const names = new Set(state.cases.map(({ name }) => name));
  let number = state.cases.length + 1;
  while (names.has(`case ${number}`)) number += 1;
  state.cases.push({ name: `case ${number}` });
}

/** The unit of the base case's value, for a pasted number that has none. */
const baseUnit = (key) => state.values[key]?.match(/^\s*[-+0-9.,eE]+\s+([^\s0-9].*)$/)?.[1];

/** Fills cells down and to the right, as a spreadsheet does. Gives a remark on each unit added. */
function fill(block, keys, firstColumn) {
  const remarks = new Set();
  block.forEach((cells, down) => cells.forEach((cell, across) => {
    const key = keys[down];
    const unit = key !== "name" && /^[-+]?[0-9][0-9.,eE+-]*$/.test(cell) && baseUnit(key);
    if (unit) remarks.add(`The numbers for ${key} got the base case's unit, ${unit}.`);
    while (state.cases.length <= firstColumn + across) addCase();
    setText(state.cases[firstColumn + across], key, unit ? `${cell} ${unit}` : cell);
  }));
  return [...remarks];
}

/** Cells with values alone go where they are pasted. Any others are read by their headings. */
function paste(event, { onChange, onTable, onRemarks }) {
  const text = event.clipboardData.getData("text/plain");
  const block = text.replace(/\r?\n$/, "").split(/\r?\n/)
    .map((line) => line.split("\t").map((cell) => cell.trim()));
  if (!event.target.matches("input") || block.flat().length < 2) return;
  event.preventDefault();
  const { key, column } = event.target.dataset;
  const keys = rowKeys().slice(rowKeys().indexOf(key));
  const values = block.slice(key === "name" ? 1 : 0).flat();
  // A first row with a key, or with a unit in brackets, has headings and not names.
  const isHeaded = key === "name" && block[0].some((cell) => LABELS.has(cell) || /[[(]/.test(cell));
  if (isHeaded || block.length > keys.length || values.some((cell) => /^[^-+.0-9{]/.test(cell))) {
    onTable(text);
    return;
  }
  let remarks;
  onChange(() => { remarks = fill(block, keys, Number(column)); });
  if (remarks.length) onRemarks(remarks);
}

function move(event) {
  const step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[event.key];
  if (!step || !event.target.matches("input")) return;
  event.preventDefault();
  const column = all(`#grid input[data-column="${event.target.dataset.column}"]`);
  const next = column[column.indexOf(event.target) + step];
  next?.focus();
  next?.select();
}

/**
 * `onEdit` and `onChange` are as for the form. `onTable` gets pasted text that needs its headings
 * read, and `onRemarks` gets what the user should know about a paste.
 */
export function listen(handlers) {
  const { onEdit, onChange } = handlers;
  const grid = byId("grid");
  grid.addEventListener("input", ({ target }) => {
    const { key, column } = target.dataset;
    addedRows.add(key); // so that the row stays when its last cell is emptied
    onEdit(target, () => setText(state.cases[column], key, target.value));
  });
  grid.addEventListener("focusin", ({ target }) => {
    showTip(target.dataset.key);
    if (target.matches("input")) target.scrollIntoView({ block: "nearest", inline: "nearest" });
  });
  grid.addEventListener("keydown", move);
  grid.addEventListener("paste", (event) => paste(event, handlers));
  grid.addEventListener("click", ({ target }) => {
    if (!target.matches("button")) return;
    onChange(() => state.cases.splice(target.dataset.column, 1));
    byId("add-case").focus();
  });
  byId("add-case").addEventListener("click", () => {
    onChange(addCase);
    const name = byId(cellId(state.cases.length - 1, "name"));
    name.focus();
    name.select();
  });
  byId("clear-cases").addEventListener("click", () => {
    onChange(() => { state.cases = []; });
    byId("add-case").focus();
  });
  byId("add-row-now").addEventListener("click", () => {
    const key = byId("add-row").value;
    addedRows.add(key);
    onChange(() => {});
    byId(cellId(0, key)).focus();
  });
}
