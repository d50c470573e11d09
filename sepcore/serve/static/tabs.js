// The tabs, the choices of each, and the buttons that pin and unpin a vessel.

import { all, byId, counted } from "./dom.js";
import { say, sayFailure } from "./files.js";
import * as result from "./result.js";
import { ask } from "./server.js";
import { changeCase, given, hasShell, state } from "./store.js";

const NOT_OFFERED = {
  compare: { datasheet: "A datasheet is for one vessel. Press Use on that vessel first." },
  revamp: {
    datasheet: "Apply the plan first, for the datasheet of the revamped vessel.",
    drawing: "Apply the plan first, for the drawing of the revamped vessel.",
  },
};

const tabs = all("[role=tab]");
const retrofits = all("#retrofits input");
const pinnedKeys = () => given.pinKeys.filter((key) => key in state.values);

function showPinButtons() {
  const needsShell = state.tab === "rate" || state.tab === "revamp";
  byId("pin").hidden = state.tab === "compare" || (needsShell && hasShell(state.values));
  byId("pin").textContent = {
    rate: "Rate the sized vessel",
    revamp: "Revamp the sized vessel",
  }[state.tab] ?? "Rate this vessel";
  byId("unpin").hidden = !pinnedKeys().length;
  byId("unpin").textContent = `Unpin ${counted(pinnedKeys().length, "dimension")}`;
}

/** Makes the controls agree with the state. */
export function show() {
  for (const tab of tabs) {
    const isOpen = tab.dataset.tab === state.tab;
    tab.setAttribute("aria-selected", isOpen);
    tab.tabIndex = isOpen ? 0 : -1;
  }
  byId("panel").setAttribute("aria-labelledby", `tab-${state.tab}`);
  for (const group of all("[data-for-tab]")) group.hidden = group.dataset.forTab !== state.tab;
  byId("compared").value = state.compared;
  byId("keep-pins").hidden = !hasShell(state.values);
  byId("keeps-pins").checked = state.keepsPins ?? false;
  const type = state.values["vessel.type"]?.trim().toLowerCase();
  byId("tune").hidden = !(hasShell(state.values) && given.tunableTypes.includes(type));
  byId("growth").value = state.growth ?? "";
  for (const box of retrofits) box.checked = !state.without?.includes(box.value);
  showPinButtons();
  for (const button of all("#bar [data-download]")) {
    const whyNot = NOT_OFFERED[state.tab]?.[button.dataset.download];
    button.dataset.title ??= button.title;
    Object.assign(button, { disabled: Boolean(whyNot), title: whyNot ?? button.dataset.title });
  }
}

/** Pins every dimension of the sized vessel that the user has not typed. Size then becomes Rate. */
async function pinSizedVessel() {
  const sent = JSON.stringify(state);
  const answer = await ask("/pins", state);
  if (sent !== JSON.stringify(state)) {
    say(["The case changed meanwhile, so nothing was pinned. Try again."], { wrong: true });
  } else if (answer.mistakes) {
    sayFailure("There is no sized vessel to pin.", answer.mistakes);
  } else {
    changeCase(() => {
      state.values = { ...answer.pins, ...state.values };
      if (state.tab === "size") state.tab = "rate";
    });
    byId(`tab-${state.tab}`).focus();
  }
}

function unpin() {
  changeCase(() => {
    for (const key of pinnedKeys()) delete state.values[key];
    if (state.tab !== "compare") state.tab = "size";
  });
  byId(`tab-${state.tab}`).focus();
}

/** `onChoice({typing})` is called after the user has changed the tab, or one of its choices. */
export function listen(onChoice) {
  function choose(choices, options) {
    Object.assign(state, choices);
    result.showTab();
    onChoice(options);
  }
  function open(tab) {
    tab.focus();
    byId("panel").scrollTop = 0;
    choose({ tab: tab.dataset.tab });
  }
  tabs.forEach((tab, at) => {
    tab.addEventListener("click", () => open(tab));
    tab.addEventListener("keydown", ({ key }) => {
      const next = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[key];
      if (next !== undefined) open(tabs.at(next % tabs.length));
    });
  });
  const onInput = (id, act) => byId(id).addEventListener("input", ({ target }) => act(target));
  onInput("compared", ({ value }) => choose({ compared: value }));
  onInput("keeps-pins", ({ checked }) => choose({ keepsPins: checked }));
  onInput("growth", ({ value }) => choose({ growth: value }, { typing: true }));
  onInput("retrofits", () => {
    choose({ without: retrofits.filter((box) => !box.checked).map((box) => box.value) });
  });
  byId("pin").addEventListener("click", pinSizedVessel);
  byId("unpin").addEventListener("click", unpin);
}
