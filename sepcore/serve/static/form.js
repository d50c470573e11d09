// The fields of the case: their text, which of them show, their grey values and their mistakes.

import { all, byId, element } from "./dom.js";
import { say } from "./files.js";
import { isGrid, markCells, rowsGrid } from "./rows.js";
import { ask } from "./server.js";
import { changeCase, editCase, given, keep, kept, setText, state } from "./store.js";

const LONG_TEXT = 28; // letters: a longer value gets the whole width of the form

const listedFields = new Map(all(".fields .field").map((field) => [field.dataset.key, field]));
const unfolded = new Set(kept("unfolded") ?? []);
// The empty fields that the last result used, and those that a mistake has named since.
let needed = new Set();

// The pins for parts that the last vessel did not have.
let absent = new Set();
// What the choices so far leave of the form (see offers.py), and those choices as JSON.
let offers = given.offers;
let offersAreFor = null;
const offerListeners = [];

const controlOf = (field) => field.querySelector(":is(input, select):not([hidden])");
const everyField = () => all("#form .field");
const labelOf = (key) => listedFields.get(key)?.dataset.label ?? key;
const everyCase = () => [state.values, ...state.cases];

/** Whether the choices so far allow a key. */
export const isOffered = (key) => !offers.ruled_out.includes(key);

/** Calls `listener` whenever `isOffered` may have changed. */
export const onOffers = (listener) => offerListeners.push(listener);

/** The keys that an operating case may vary, each with its label. */
export const variableKeys = () =>
  all(".field[data-can-vary]").map(({ dataset: { key, label } }) => ({ key, label }));

/** Puts a key's help in the strip under the form. Its example is `inForce`, if that is a number. */
export function showTip(key, inForce) {
  const field = listedFields.get(key);
  if (!field) return;
  const { range, exampleValue } = field.dataset;
  const example = /^-?[0-9]/.test(inForce) ? inForce : exampleValue;
  const words = [field.querySelector(".help").textContent, range, example && `Example: ${example}`];
  byId("tip").replaceChildren(element("b", {}, key), ` ${words.filter(Boolean).join(" ")}`);
}

/** Shows the fields that are typed or needed. The others wait behind More, if they are offered. */
function fold() {
  for (const section of all("section.fields")) {
    const open = unfolded.has(section.getAttribute("aria-labelledby"));
    const fields = all(".field", section);
    let folded = 0;
    for (const field of fields) {
      const key = field.dataset.key;
      const isNeeded = isOffered(key) && (needed.has(key) || offers.needed.includes(key));
      const matters = key in state.values || isNeeded;
      const waits = !matters && isOffered(key) && !absent.has(key);
      folded += waits;
      field.hidden = !(matters || (open && waits) || field.contains(document.activeElement));
    }
    section.hidden = !folded && fields.every((field) => field.hidden);
    const more = section.querySelector(".more");
    more.hidden = !folded;
    more.textContent = open ? "Fewer" : `${folded} more`;
    more.setAttribute("aria-expanded", open);
    const clear = section.querySelector(".clear");
    if (clear) clear.hidden = !fields.some((field) => field.dataset.key in state.values);
  }
}

/** The typed keys that a choice has ruled out. */
function ruledOutKeys() {
  const typed = new Set(everyCase().flatMap(Object.keys));
  return offers.ruled_out.filter((key) => typed.has(key));
}

function showOffers() {
  for (const option of all("#form .field option:not(:first-child)")) {
    const left = offers.choices[option.parentElement.id];
    const isLeft = !left || left.includes(option.value);
    option.hidden = option.disabled = !isLeft && !option.selected;
  }
  const labels = ruledOutKeys().map(labelOf);
  byId("ruled-out").hidden = !labels.length;
  const words = `Your choices have no use for: ${labels.join(", ")}.`;
  byId("ruled-out").firstElementChild.textContent = words;
  fold();
  for (const listener of offerListeners) listener();
}

/** Asks what the form should offer, if a choice has changed. Call it after each edit. */
export async function followChoices() {
  const choices = JSON.stringify(all("#form .field select").map(({ id }) => state.values[id]));
  if (choices !== offersAreFor) {
    offersAreFor = choices;
    const answer = await ask("/offers", state);
    if (choices !== offersAreFor) return;
    // With no answer, nothing may be kept from the user.
    offers = answer.mistakes ? { needed: offers.needed, ruled_out: [], choices: {} } : answer;
    if (answer.mistakes) offersAreFor = null;
    showOffers();
  } else if (!byId("ruled-out").hidden) {
    showOffers();
  }
}

function styleByText(field) {
  const control = controlOf(field);
  control.classList.toggle("empty", !control.value);
  // The first choice leaves the key out. While another is made, the default is not known.
  if (control.options && control.value) control.options[0].textContent = "(leave out)";
  field.classList.toggle("wide", control.value.length > LONG_TEXT);
}

/** Keys of an opened file that the registry does not list get a field too, so none is lost. */
function showOtherKeys() {
  for (const field of all("#others .field")) field.remove();
  const keys = Object.keys(state.values).filter((key) => !listedFields.has(key));
  for (const key of keys) {
    const field = byId("other-field").content.firstElementChild.cloneNode(true);
    const id = `other:${key}`;
    Object.assign(field.dataset, { key, label: key });
    Object.assign(field.querySelector("label"), { htmlFor: id, textContent: key });
    field.querySelector(".help").id = `${id}:help`;
    field.querySelector(".mistake").id = `${id}:mistake`;
    controlOf(field).id = id;
    controlOf(field).setAttribute("aria-describedby", `${id}:mistake ${id}:help`);
    byId("others").append(field);
  }
  byId("others").hidden = !keys.length;
}

/** Writes the case into the fields. */
export function showValues() {
  showOtherKeys();
  for (const option of all("#form option.from-file")) option.remove();
  for (const field of everyField()) {
    const { key, label } = field.dataset;
    const control = field.querySelector(":scope > :is(input, select)");
    field.querySelector(".rows")?.remove();
    control.hidden = isGrid(state.values, key);
    if (control.hidden) {
      control.after(rowsGrid(state.values, key, key, label));
      continue;
    }
    const text = state.values[key] ?? "";
    control.value = text;
    if (control.options && control.value !== text) {
      control.append(element("option", { className: "from-file", value: text }, text));
      control.value = text;
    }
    styleByText(field);
  }
  showReadings();
  showOffers();
  followChoices();
}

/** Whether a value in the units shown would only repeat what was typed, or is no number. */
function repeats(typed, understood) {
  const unitOf = (text) => text.trim().replace(/^[-+0-9.,]+\s*/, "").toLowerCase();
  const sameNumber = Math.abs(parseFloat(understood) / parseFloat(typed) - 1) < 0.01;
  return !/^-?[0-9]/.test(understood) || typed.trim() === understood
    || (sameNumber && unitOf(typed) === unitOf(understood));
}

/** Shows, under each typed field, its value in the units shown, or that it had no effect. */
function showReadings(hints) {
  for (const [key, field] of listedFields) {
    const unused = hints?.unused.includes(key) ?? false;
    const understood = isGrid(state.values, key) ? "" : hints?.understood[key] ?? "";
    const forms = understood.split(" = ")
      .filter((form) => !repeats(controlOf(field).value, form));
    const text = unused ? "not used" : forms.map((form) => `= ${form}`).join(" ");
    field.classList.toggle("unused", unused);
    Object.assign(field.querySelector(".understood"), { textContent: text, title: text });
  }
}

/** Shows what a result says about each field. With no `hints`, there is no result. */
export function showHints(hints) {
  needed = new Set(hints?.needed);
  absent = new Set(hints?.absent);
  for (const [column, words] of Object.entries(hints?.suggested ?? {})) {
    const options = Object.entries(words).map(([value, label]) => new Option(label, value));
    const id = `${column}:list`;
    (byId(id) ?? byId("form").appendChild(element("datalist", { id }))).replaceChildren(...options);
  }
  showReadings(hints);
  for (const [key, field] of listedFields) {
    const control = controlOf(field);
    if (isGrid(state.values, key)) continue;
    const inForce = hints?.in_force[key] ?? "";
    // A typed value is in force only while it is there, so it must not come back in grey.
    if (!control.options) control.placeholder = key in state.values ? "" : inForce;
    else if (!(key in state.values)) control.options[0].textContent = inForce;
  }
  fold();
}

/** Shows each mistake at its field, and unfolds the fields that it names. */
export function showMistakes(mistakes) {
  if (mistakes.length) showReadings(); // they are of the last good case
  for (const field of everyField()) {
    const own = mistakes.filter((mistake) => mistake.field === field.dataset.key);
    const label = field.querySelector("label").textContent;
    const messages = own.map(({ message }) => `${label}: ${message}`);
    field.querySelector(".mistake").textContent = messages.join(" ");
    const control = controlOf(field);
    if (field.querySelector(".rows")) markCells(own, field);
    else control.setAttribute("aria-invalid", own.length > 0);
    if (own.length) control.placeholder = "";
    if (own.length && control.options && !control.value) control.options[0].textContent = "";
    field.classList.toggle("awaited", !(field.dataset.key in state.values));
    for (const { field: key, related } of own) [key, ...related].forEach((k) => needed.add(k));
  }
  fold();
}

/** The input or the list for a key; undefined if the form has none. */
export function controlFor(key) {
  const field = everyField().find((each) => each.dataset.key === key);
  return field && controlOf(field);
}

/** Removes the keys that pass `test` from the base and the operating cases. Gives their labels. */
function clearEverywhere(test) {
  const keys = new Set(everyCase().flatMap(Object.keys).filter(test));
  for (const values of everyCase()) for (const key of keys) delete values[key];
  return [...keys].map(labelOf).join(", ");
}

/** A typed property wins over the feed's. So those of the earlier fluids must not stay behind. */
function chooseFeed(model) {
  let cleared;
  changeCase(() => {
    state.values["feed.model"] = model;
    cleared = clearEverywhere((key) => given.phaseTables.includes(key.split(".")[0]));
  });
  if (!cleared) return;
  say([
    `The feed now gives the gas and the liquids, so these were cleared: ${cleared}.`,
    "Undo brings them back.",
  ]);
}

/** Enter goes to the next field, and Shift with Enter to the one before. */
function moveOn(event) {
  if (event.key !== "Enter" || !event.target.matches(".field > *")) return;
  event.preventDefault();
  const controls = everyField().filter((field) => !field.hidden).map(controlOf);
  const next = controls[controls.indexOf(event.target) + (event.shiftKey ? -1 : 1)];
  next?.focus();
  next?.select?.();
}

byId("form").addEventListener("input", ({ target }) => {
  if (!target.matches(".field > *")) return;
  const field = target.parentElement;
  if (field.dataset.key === "feed.model" && target.value) return chooseFeed(target.value);
  editCase(target, () => setText(state.values, field.dataset.key, target.value));
  field.querySelector(".understood").textContent = "";
  styleByText(field);
});
byId("form").addEventListener("focusin", ({ target }) => {
  showTip(target.closest(".field")?.dataset.key, target.placeholder);
});
byId("form").addEventListener("keydown", moveOn);
byId("ruled-out").lastElementChild.addEventListener("click", () => {
  changeCase(() => clearEverywhere((key) => !isOffered(key)));
});
for (const section of all("section.fields")) {
  const id = section.getAttribute("aria-labelledby");
  section.querySelector(".more").addEventListener("click", () => {
    if (!unfolded.delete(id)) unfolded.add(id);
    keep("unfolded", [...unfolded]);
    fold();
  });
  section.querySelector(".clear")?.addEventListener("click", () => {
    const fields = all(".field", section);
    controlOf(fields.find((field) => !field.hidden)).focus();
    changeCase(() => fields.forEach((field) => delete state.values[field.dataset.key]));
  });
}
