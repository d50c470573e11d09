// Keeps the result in step with the case. Each request takes back the one before it. So a slow
// answer replaces nothing newer, and the server works only on the case as it is now.

import * as cases from "./cases.js";
import { all, byId, counted, element } from "./dom.js";
import { say } from "./files.js";
import * as form from "./form.js";
import { ask } from "./server.js";
import { changeCase, keep, kept, setText, state } from "./store.js";

const TYPING_PAUSE = 500; // ms: half a value is not yet a mistake
const MOST_LISTED = 8;
const WORK = { size: "Sizing…", compare: "Comparing…", rate: "Rating…", revamp: "Searching for a plan…" };

// The last good answer of each tab, and whether the user has opened or closed each part of it.
let lastGood = kept("lastGood") ?? {};
const openParts = kept("openParts") ?? {};
// The state that each of those is for, since the page was loaded. A tab is not worked out twice.
let answered = {};
let request = new AbortController();
let lastKeystroke = -Infinity;
let mistakeTimer;
let before = new Map();

function showVessel() {
  const answer = lastGood[state.tab];
  byId("result").innerHTML = answer?.html ?? ""; // the server has escaped the user's text in it
  for (const part of all("#result details")) part.open = openParts[part.id] ?? part.open;
}

const keyFigures = () => all("#result .key b");
const labelOf = (figure) => figure.previousElementSibling.textContent;

/** Call this as an edit begins. The key figures that it changes then say what they were. */
export function markBeforeEdit() {
  if (byId("result").classList.contains("out-of-date")) return;
  before = new Map(keyFigures().map((figure) => [labelOf(figure), figure.firstChild.textContent]));
}

function showWhatChanged() {
  for (const figure of keyFigures()) {
    const was = before.get(labelOf(figure));
    if (!was || was === figure.textContent) continue;
    figure.append(" ", element("span", { className: "was" }, `was ${was}`));
  }
}

function linkTo({ field, where, message }) {
  const control = () => form.controlFor(field) ?? byId(field);
  if (!field || !control()) return element("li", {}, [where, message].filter(Boolean).join(": "));
  const link = element("a", { href: "#form" }, where);
  link.addEventListener("click", (event) => {
    event.preventDefault();
    control()?.focus();
  });
  return element("li", {}, link, `: ${message}`);
}

function showMistakes(mistakes) {
  form.showMistakes(mistakes);
  cases.showMistakes(mistakes);
  byId("result").classList.toggle("out-of-date", mistakes.length > 0);
  byId("result").setAttribute("aria-busy", false);
  byId("mistakes").replaceChildren();
  if (!mistakes.length) return;
  const lead = lastGood[state.tab]
    ? "Out of date: this is the last result before the change."
    : "There is no result yet.";
  const items = mistakes.slice(0, MOST_LISTED).map(linkTo);
  const more = mistakes.length - items.length;
  if (more) items.push(element("li", {}, `And ${counted(more, "other")}.`));
  byId("mistakes").append(element("p", { className: "lead" }, lead), element("ul", {}, ...items));
}

function show(answer) {
  if (answer.mistakes) {
    const wait = lastKeystroke + TYPING_PAUSE - performance.now();
    mistakeTimer = setTimeout(showMistakes, Math.max(wait, 0), answer.mistakes);
    return;
  }
  lastGood[state.tab] = answer;
  showVessel();
  showWhatChanged();
  form.showHints(answer.hints);
  showMistakes([]);
  byId("spoken").textContent = byId("headline").textContent;
  if (!keep("lastGood", lastGood)) keep("lastGood", {}); // too large: a reload asks for it again
}

/** Asks for the result of the case as it is now. `typing` delays a message on a mistake. */
export async function refresh({ typing = false } = {}) {
  lastKeystroke = typing ? performance.now() : -Infinity;
  clearTimeout(mistakeTimer);
  byId("result").setAttribute("aria-busy", true);
  for (const button of all("#result [data-change]")) button.disabled = true; // made for another case
  byId("working").textContent = WORK[state.tab];
  request.abort();
  request = new AbortController();
  const { signal } = request;
  const sent = JSON.stringify(state);
  const isKnown = answered[state.tab] === sent;
  const answer = isKnown ? lastGood[state.tab] : await ask("/answer", state, { signal });
  if (signal.aborted) return;
  if (!answer.mistakes) answered[state.tab] = sent;
  show(answer);
}

/** Shows the open tab's last result, marked as out of date until `refresh` has the new one. */
export function showTab() {
  before = new Map();
  showVessel();
  showMistakes([]);
  byId("result").classList.add("out-of-date");
}

/** Forgets the results of a case that has been replaced. */
export function forget() {
  lastGood = {};
  answered = {};
  keep("lastGood", lastGood);
  form.showHints();
}

/** Makes a change that the server offers; see case_change.py. */
export function makeChange({ values, tab, remarks }) {
  changeCase(() => {
    for (const [key, text] of Object.entries(values)) setText(state.values, key, text);
    state.tab = tab;
  });
  byId("panel").scrollTop = 0;
  byId(`tab-${tab}`).focus();
  say([...remarks, "Undo takes this back."]);
}

form.showHints(lastGood[state.tab]?.hints);
byId("result").addEventListener("click", ({ target }) => {
  if (target.matches("summary")) {
    openParts[target.parentElement.id] = !target.parentElement.open;
    keep("openParts", openParts);
  } else if (target.dataset.change) {
    makeChange(JSON.parse(target.dataset.change));
  }
});
