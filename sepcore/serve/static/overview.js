// A project or a simulator's export, shown in place of the case. Each vessel in it opens as a case.
// The server keeps nothing, so every request carries the files.

import { all, byId, element } from "./dom.js";
import { offerFilesTo, save, say, sayNotOpened } from "./files.js";
import { ask } from "./server.js";
import { given, keep, kept, onCaseChange, replaceCase, state } from "./store.js";

const MOST_KEPT = 500_000; // characters: larger files would take the room that the case needs
const VIEWS = {
  project: "project", several: "project", table: "export", workbook: "export", other: "export",
};

// `view` is "project" or "export", and `files` has the base64 of each file by its name. `choices`
// are those of the view's controls. `name` and `html` are the server's answer for `units`.
let opened = kept("opened");
let request = new AbortController();

function showOrHide(isShown) {
  document.body.classList.toggle("with-overview", isShown);
  byId("back").hidden = !opened;
  byId("back").textContent = `Back to ${isShown ? "the case" : opened?.name}`;
  if (!isShown) request.abort();
  keep("showsOverview", isShown);
}

const isShown = () => document.body.classList.contains("with-overview");

function showMistakes(mistakes) {
  const lines = mistakes.map(({ where, message }) => [where, message].filter(Boolean).join(": "));
  byId("overview-mistakes").replaceChildren(...lines.map((line) => element("p", {}, line)));
}

/** Asks about the files, in place of any earlier request. Gives null if it is taken back. */
async function askAbout({ view, files, choices }, address, more) {
  request.abort();
  request = new AbortController();
  const { signal } = request;
  showMistakes([]);
  document.body.classList.add("awaits-file");
  const content = { files, ...choices, units: state.units, ...more };
  const answer = await ask(`/${view}${address}`, content, { signal, limit: Infinity });
  if (signal === request.signal) document.body.classList.remove("awaits-file");
  return signal.aborted ? null : answer;
}

function show(view) {
  opened = view;
  byId("overview-content").innerHTML = opened.html; // the server has escaped the user's text in it
  if (JSON.stringify(opened).length > MOST_KEPT || !keep("opened", opened)) keep("opened", null);
  showOrHide(true);
}

/** Asks for the overview, and shows it. Gives the server's answer. */
async function load(view) {
  const { units } = state;
  const answer = await askAbout(view, "");
  if (!answer?.found) return answer ?? {};
  show({ ...view, ...answer.found, units });
  showMistakes(answer.remarks.map((message) => ({ message })));
  return answer;
}

async function reload(changes) {
  const { mistakes } = await load({ ...opened, ...changes });
  if (!mistakes) return;
  show(opened); // its controls then agree with what is shown
  showMistakes(mistakes);
}

function asBase64(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split("base64,")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. Choose it again.`));
    reader.readAsDataURL(file);
  });
}

/** `{files}`, which has the `chosen` ones over the `earlier` ones; or `{mistakes}`. */
async function read(chosen, earlier = {}) {
  const others = Object.entries(earlier).filter(([name]) => !chosen.some((f) => f.name === name));
  const sizes = [...chosen.map(({ size }) => size), ...others.map(([, text]) => 0.75 * text.length)];
  if (sizes.reduce((sum, size) => sum + size) > given.maxUpload) {
    const message = `It is over the limit of ${given.maxUpload / 1e6} MB for what is opened at once.`;
    return { mistakes: [{ message: `${message} Export only the streams that you need.` }] };
  }
  try {
    const added = await Promise.all(chosen.map(async (file) => [file.name, await asBase64(file)]));
    return { files: Object.fromEntries([...others, ...added]) };
  } catch ({ message }) {
    return { mistakes: [{ message }] };
  }
}

async function open(chosen, kind) {
  if (!VIEWS[kind]) return false;
  const { files, ...unread } = await read(chosen);
  const answer = files ? await load({ view: VIEWS[kind], files, choices: {} }) : unread;
  const name = chosen.length > 1 ? "The project" : chosen[0].name;
  if (answer.mistakes) sayNotOpened(name, answer.mistakes);
  if (answer.found) byId("overview").scrollTop = 0;
  return !answer.otherKind;
}

async function addFiles({ target }) {
  const chosen = [...target.files];
  target.value = "";
  if (!chosen.length) return;
  const { files, mistakes } = await read(chosen, opened.files);
  if (files) reload({ files });
  else showMistakes(mistakes);
}

async function openVessel(pick) {
  const answer = await askAbout(opened, "/case", { pick });
  if (answer?.mistakes) showMistakes(answer.mistakes);
  if (!answer?.found) return;
  const { typed, remarks } = answer.found;
  replaceCase(typed);
  say([...remarks, ...answer.remarks]);
  byId("back").focus();
}

async function download(ending) {
  const answer = await askAbout(opened, `/download/${ending}`);
  if (answer?.mistakes) showMistakes(answer.mistakes);
  else if (answer) save(answer.file, answer.name);
}

async function readAsChosen({ target }) {
  const controls = () => all("#overview-content [name]");
  const at = controls().indexOf(target);
  const choices = Object.fromEntries(all("#overview-content select").map((s) => [s.name, s.value]));
  choices.sheets = all("#overview-content [name=sheets]:checked").map((box) => box.value);
  await reload({ choices });
  controls()[at]?.focus();
}

export function listen() {
  offerFilesTo(open);
  onCaseChange(() => showOrHide(false));
  // A message about the next file stands beside the case, so that has to be in view.
  byId("file").addEventListener("change", () => showOrHide(false));
  byId("more-files").addEventListener("change", addFiles);
  byId("back").addEventListener("click", () => {
    showOrHide(!isShown());
    if (isShown() && opened.units !== state.units) reload();
  });
  for (const radio of all("[name=units]")) {
    radio.addEventListener("change", () => isShown() && reload());
  }
  byId("overview-content").addEventListener("change", readAsChosen);
  byId("overview-content").addEventListener("click", ({ target }) => {
    if (target.dataset.pick) openVessel(JSON.parse(target.dataset.pick));
    else if (target.dataset.save) download(target.dataset.save);
    else if (target.id === "add-files") byId("more-files").click();
  });
  if (opened) byId("overview-content").innerHTML = opened.html;
  showOrHide(Boolean(opened && kept("showsOverview")));
}
