// The case file that the command line named. It may change, or the command may start with another.

import { byId } from "./dom.js";
import { say, sayNotOpened } from "./files.js";
import { ask } from "./server.js";
import { caseAsText, given, keep, kept, replaceCase } from "./store.js";

// The file as the user last knew it: its name, and its case as JSON.
let known = kept("served") ?? { name: given.served, text: caseAsText(given.start) };
let latest = known;

function accept(file) {
  known = file;
  keep("served", known);
  byId("served").hidden = true;
}

function open({ name, found, remarks }, words = []) {
  accept({ name, text: caseAsText(found) });
  replaceCase(found);
  say([...words, ...remarks]);
}

async function openAsItIsNow() {
  byId("start-dialog").close();
  const answer = await ask("/served", {});
  if (answer.found) open(answer);
  else sayNotOpened(answer.name ?? "The file", answer.mistakes ?? []);
}

/** Opens the file again if it has changed. If the page has other work, it only offers that. */
export async function checkServedFile() {
  const answer = await ask("/served", {});
  if (answer.name === undefined) return; // the server has stopped
  const { name, found } = answer;
  Object.assign(byId("start-own"), { textContent: name, hidden: !name });
  latest = { name, text: found ? caseAsText(found) : null };
  byId("served").hidden = true;
  if (!name || (name === known.name && latest.text === known.text)) return;
  const news = name === known.name ? `${name} has changed.` : `The command now serves ${name}.`;
  if (found && caseAsText() === known.text) {
    open(answer, [`${news} The page shows it as it is now.`]);
    return;
  }
  const unread = found ? "" : " It cannot be opened as it is now.";
  byId("served").firstElementChild.textContent = `${news}${unread} The page keeps your earlier case.`;
  byId("open-served").textContent = found ? `Open ${name}` : "Show why";
  byId("served").hidden = false;
}

accept(known);
byId("start-own").addEventListener("click", openAsItIsNow);
byId("open-served").addEventListener("click", openAsItIsNow);
byId("ignore-served").addEventListener("click", () => accept(latest));
window.addEventListener("focus", checkServedFile);
