// A grid with a row for each entry of a list, such as a composition, cuts or deviations.
// The server names the columns. The last row is always blank, and typing there adds an entry.

import { all, byId, cellInput, element, fitText, moveInColumn } from "./dom.js";
import { offerPaste, pastedBlock } from "./paste.js";
import { changeCase, editCase, given, setText } from "./store.js";

const isBlank = (row) => !Object.keys(row).length;

/** Whether a key is shown as a grid. One with text, from a file that has it wrong, is not. */
export const isGrid = (values, key) =>
  Array.isArray(values[key]) || (Object.hasOwn(given.grids, key) && !(key in values));

/** The listed columns, and any others that an opened file has. */
function columnsOf(key, rows) {
  const listed = given.grids[key] ?? [];
  const others = [...new Set(rows.flatMap(Object.keys))]
    .filter((name) => !listed.some((column) => column.name === name));
  return [...listed, ...others.map((name) => ({ name, label: name, example: "" }))];
}

/** Changes the rows of `values[key]` with `apply(rows)`. Blank rows at the end are dropped. */
function changeRows(values, key, apply) {
  const rows = values[key] ?? [];
  apply(rows);
  setText(values, key, rows.slice(0, rows.findLastIndex((row) => !isBlank(row)) + 1));
}

function setCells(rows, at, cells) {
  while (rows.length <= at) rows.push({});
  for (const [name, text] of Object.entries(cells)) setText(rows[at], name, text);
}

/**
 * The grid for `values[key]`, where `values` is the base case or an operating case. The ids of its
 * cells start with `id`, as the server's mistakes name them. `label` is what it is called.
 */
export function rowsGrid(values, key, id, label) {
  const columns = columnsOf(key, values[key] ?? []);
  const names = columns.map(({ name }) => name);
  const body = element("tbody");
  const cellId = (at, name) => `${id}[${at + 1}].${name}`;

  /** `from` is the row and the column of the cell that was pasted into, if it was one. */
  function paste(text, from) {
    offerPaste(text, {
      grid: key,
      title: label,
      noun: "item",
      inOrder: names.slice(from?.column ?? 0),
      fillFrom: from && `row ${from.at + 1}`,
      isEmpty: !(key in values),
      usualPlace: "replace",
      put: (found, place) => changeRows(values, key, (rows) => {
        if (place === "replace") rows.length = 0;
        const first = place === "fill" ? from.at : rows.length;
        found.forEach((cells, down) => setCells(rows, first + down, cells));
      }),
      afterwards: () => byId(cellId(from?.at ?? 0, names[from?.column ?? 0]))?.focus(),
    });
  }

  function cell(row, at, column) {
    const { name, label: heading, example } = columns[column];
    const ariaLabel = `${label}, row ${at + 1}, ${heading}`;
    const input = fitText(cellInput({ id: cellId(at, name), value: row[name] ?? "", ariaLabel }));
    if (example) input.title = `Such as ${example}`;
    input.setAttribute("list", `${key}.${name}:list`); // the form makes it, if a result suggests any
    input.addEventListener("input", () => {
      const setCell = (rows) => setCells(rows, at, { [name]: input.value });
      editCase(input, () => changeRows(values, key, setCell));
      fitText(input);
      if (at === body.rows.length - 1) addRow({});
    });
    input.addEventListener("keydown", (event) => {
      moveInColumn(event, all(`td:nth-child(${column + 1}) input`, body));
    });
    input.addEventListener("paste", (event) => {
      const text = pastedBlock(event);
      if (text && given.grids[key]) paste(text, { at, column });
    });
    return element("td", {}, input);
  }

  function addRow(row) {
    const at = body.rows.length;
    const ariaLabel = `Remove row ${at + 1} of ${label}`;
    const remove = element("button", { type: "button", className: "quiet", ariaLabel }, "×");
    remove.addEventListener("click", () => {
      changeCase(() => changeRows(values, key, (rows) => rows.splice(at, 1)));
      byId(cellId(at, names[0]))?.focus();
    });
    const cells = columns.map((_, column) => cell(row, at, column));
    body.append(element("tr", {}, ...cells, element("td", {}, remove)));
  }

  [...values[key] ?? [], {}].forEach(addRow);
  const ariaLabel = `Paste into ${label}`;
  const button = element("button", { type: "button", className: "quiet", ariaLabel }, "Paste…");
  button.disabled = !given.grids[key];
  button.addEventListener("click", () => paste(""));
  const headings = columns.map((column) => element("th", { scope: "col" }, column.label));
  const table = element("table", {}, element("thead", {}, element("tr", {}, ...headings)), body);
  return element("div", { className: "rows" },
    element("div", { className: "group" }, button), element("div", { className: "scrolls" }, table));
}

/** Marks the cells that have a mistake, within a part of the form. */
export function markCells(mistakes, within) {
  const wrong = new Set(mistakes.map(({ cell }) => cell));
  for (const input of all(".rows input", within)) input.ariaInvalid = wrong.has(input.id);
}
