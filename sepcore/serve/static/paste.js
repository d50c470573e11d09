// The dialog that shows how pasted cells are read. Nothing enters the case until the user agrees.
// The server proposes the reading, and reads the cells again after each change to it.

import { byId, counted, element } from "./dom.js";
import { say } from "./files.js";
import { ask } from "./server.js";
import { changeCase, state } from "./store.js";

const MOST_SHOWN = 4; // values of a column. The server sends one more, if there are more
const dialog = byId("paste-dialog");

let target; // what `offerPaste` was given
let chosen; // what the user has changed. `uses` has the key and the unit by column
let reading = null; // the server's answer, while it is that for what the dialog shows
let cellsShape; // the separators of the pasted text
let request = new AbortController();

/**
 * The text of a paste that has several cells, which is then kept out of the field. Null for one
 * value, also with its unit in the next cell: the field then gets that.
 */
export function pastedBlock(event) {
  const text = event.clipboardData.getData("text/plain").replace(/(\r?\n)+$/, "");
  const oneCell = text.match(/^"((?:[^"]|"")*)"$/)?.[1].replaceAll('""', '"');
  const withUnit = /^[-+.,0-9 ]+\t[^-+.0-9\t\n][^\t\n]*$/.test(text) ? text : undefined;
  if (oneCell === undefined && !/[\t\r\n]/.test(text)) return null;
  event.preventDefault();
  const value = oneCell ?? withUnit;
  if (value === undefined) return text;
  const input = event.target;
  input.setRangeText(value.replace(/\s+/g, " "), input.selectionStart, input.selectionEnd, "end");
  input.dispatchEvent(new Event("input", { bubbles: true }));
  return null;
}

const nothingChosen = () => ({ uses: [], fills: target.fillFrom ? null : false });
const shapeOf = (text) => text.replace(/[^\t\n;]/g, "");
const paragraphs = (texts, className) =>
  texts.filter(Boolean).map((text) => element("p", { className }, text));

function columnRow({ heading, key, unit, takesUnit, doubt, mistake, cells }, at) {
  const options = [["", "Not used"], ...reading.choices]
    .map(([value, text]) => new Option(text, value));
  const list = element("select", { id: `paste-key-${at}`, ariaLabel: `Read ${heading} as` },
    element("option", { value: "?", hidden: true }, "Choose…"), ...options);
  Object.assign(list, { value: key ?? "?", ariaInvalid: key === null });
  list.addEventListener("change", () => choose(() => { chosen.uses[at] = { key: list.value }; }));
  const input = element("input", {
    id: `paste-unit-${at}`,
    value: chosen.uses[at]?.unit ?? unit,
    hidden: !takesUnit,
    ariaLabel: `Unit of ${heading}`,
    autocomplete: "off",
    spellcheck: false,
  });
  input.addEventListener("input", () => choose(() => {
    chosen.uses[at] = { key, unit: input.value };
  }));
  const values = cells.slice(0, MOST_SHOWN)
    .map((text) => element("span", { className: "value" }, text || "(empty)"));
  return element("tr", { className: key === "" ? "not-used" : "" },
    element("th", { scope: "row" }, heading), element("td", {}, list), element("td", {}, input),
    element("td", {}, ...values, cells.length > MOST_SHOWN ? "…" : "",
      ...paragraphs([doubt], "doubt"), ...paragraphs([mistake], "mistake")));
}

function showColumns() {
  const { id, selectionStart: caret } = document.activeElement;
  byId("paste-columns").tBodies[0].replaceChildren(...reading.columns.map(columnRow));
  if (!/^paste-(key|unit)-/.test(id)) return;
  byId(id).focus();
  byId(id).setSelectionRange?.(caret, caret);
}

function showReading(answer) {
  reading = answer.mistakes ? null : answer;
  const faults = answer.mistakes?.map(({ message }) => message) ?? answer.faults;
  const count = answer.found?.length ?? 0;
  const isOpen = reading?.columns.some(({ mistake }) => mistake);
  byId("paste-mistakes").replaceChildren(
    ...paragraphs([isOpen && "Settle the columns that have a red message.", ...faults], "mistake"),
    ...paragraphs(answer.remarks ?? [], "doubt"));
  byId("paste-now").disabled = !count;
  byId("paste-now").textContent = count ? `Take ${counted(count, target.noun)}` : "Take them";
  byId("paste-reading").hidden = !reading;
  if (!reading) return;
  byId("paste-in-columns").value = reading.inColumns;
  byId("paste-lines").textContent = reading.inColumns ? "Columns of headings" : "Rows of headings";
  byId("paste-heading-lines").value = reading.headingLines;
  byId("paste-decimal").value = reading.decimal ?? "";
  byId("paste-decimal").ariaInvalid = !reading.decimal;
  if (reading.fills) byId("paste-place").value = "fill";
  else if (byId("paste-place").value === "fill") byId("paste-place").value = target.usualPlace;
  showColumns();
}

async function read() {
  const { grid, inOrder } = target;
  const text = byId("pasted").value;
  request.abort();
  request = new AbortController();
  const { signal } = request;
  byId("paste-now").disabled = dialog.ariaBusy = true;
  const sent = { ...state, ...chosen, grid, inOrder, text };
  const answer = text.trim() ? await ask("/paste", sent, { signal }) : { mistakes: [] };
  if (signal.aborted) return;
  dialog.ariaBusy = false;
  showReading(answer);
}

function choose(apply) {
  apply();
  read();
}

/**
 * Opens the dialog with `text` in it. `into` describes the grid:
 *
 *   grid, title, noun   its key, its label, and what one entry is called
 *   inOrder             the keys of columns that have no heading
 *   fillFrom            if the paste was into a cell, what that cell's entry is called
 *   isEmpty, usualPlace whether it has no entries, and "add" or "replace"
 *   put(found, place)   changes the case; `place` may also be "fill"
 *   afterwards()        puts the focus on the grid
 */
export function offerPaste(text, into) {
  target = into;
  chosen = nothingChosen();
  cellsShape = shapeOf(text);
  const places = [
    ["add", "After those that are there"],
    ["replace", "In place of those that are there"],
  ];
  if (into.fillFrom) places.push(["fill", `Into the cells from ${into.fillFrom}`]);
  byId("paste-place").replaceChildren(...places.map(([value, words]) => new Option(words, value)));
  Object.assign(byId("paste-place"), { value: into.usualPlace, hidden: into.isEmpty });
  byId("paste-title").textContent = `Paste into “${into.title}”`;
  byId("paste-each").textContent = `Each ${into.noun} is`;
  byId("pasted").value = text;
  showReading({ mistakes: [] });
  dialog.showModal();
  read();
}

function take() {
  const { found, remarks, columns } = reading;
  const unused = columns.filter(({ key, cells }) => key === "" && cells.some(Boolean));
  dialog.close();
  changeCase(() => target.put(found, byId("paste-place").value));
  target.afterwards();
  const headings = unused.map(({ heading }) => heading).join(", ");
  const done = `The cells are pasted into “${target.title}”. Undo takes this back.`;
  say([done, ...(headings ? [`Not used: ${headings}.`] : []), ...remarks]);
}

const onChoice = (id, apply) =>
  byId(id).addEventListener("input", ({ target: { value } }) => choose(() => apply(value)));
// Other cells need a new proposal. Correcting a letter or a digit keeps the user's choices.
byId("pasted").addEventListener("input", ({ inputType, data }) => choose(() => {
  const isCorrection = /^delete(Content|Word)/.test(inputType) || data?.length === 1;
  const shape = shapeOf(byId("pasted").value);
  if (!isCorrection || shape !== cellsShape) chosen = nothingChosen();
  cellsShape = shape;
}));
onChoice("paste-in-columns", (value) => {
  Object.assign(chosen, { inColumns: value === "true", headingLines: null, uses: [] });
});
onChoice("paste-heading-lines", (value) => { chosen.headingLines = Number(value); });
onChoice("paste-decimal", (value) => { chosen.decimal = value; });
onChoice("paste-place", (value) => { chosen.fills = value === "fill"; });
byId("paste-now").addEventListener("click", take);
dialog.addEventListener("close", () => request.abort());
