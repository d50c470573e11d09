// The dialog that ties the estimates of the liquid outlets to a measurement.

import { byId, element } from "./dom.js";
import { makeChange } from "./result.js";
import { ask } from "./server.js";
import { state } from "./store.js";

const dialog = byId("tune-dialog");

function showMistakes(mistakes) {
  const lines = mistakes.map(({ where, message }) => [where, message].filter(Boolean).join(": "));
  const shown = lines.map((line) => element("p", { className: "mistake" }, line));
  byId("tune-mistakes").replaceChildren(...shown);
}

async function tune(event) {
  event.preventDefault();
  const measured = Object.fromEntries(new FormData(event.target));
  const closed = new AbortController();
  dialog.addEventListener("close", () => closed.abort(), { once: true });
  const answer = await ask("/tune", { ...state, ...measured }, { signal: closed.signal });
  if (!dialog.open || closed.signal.aborted) return;
  if (answer.mistakes) return showMistakes(answer.mistakes);
  dialog.close();
  makeChange({ ...answer.found, remarks: [...answer.found.remarks, ...answer.remarks] });
}

dialog.querySelector("form").addEventListener("submit", tune);
byId("tune").addEventListener("click", () => {
  dialog.querySelector("form").reset();
  showMistakes([]);
  dialog.showModal();
});
