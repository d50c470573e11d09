// Finds and makes elements. Text always goes in as text, and never as HTML.

export const byId = (id) => document.getElementById(id);

export const all = (selector, within = document) => [...within.querySelectorAll(selector)];

/** A new element with these properties, and with these elements or texts inside it. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** An input for a grid's cell. */
export const cellInput = (properties) =>
  element("input", { autocomplete: "off", spellcheck: false, size: 1, ...properties });

/** Makes a cell's input wide enough for its text, up to the length of a long name. */
export function fitText(input) {
  const letters = (input.value || input.placeholder).length;
  input.style.setProperty("--letters", Math.min(Math.max(letters, 4), 22));
  return input;
}

/** For Enter and the arrows in a grid: moves up or down among the `inputs` of one column. */
export function moveInColumn(event, inputs) {
  const arrows = event.target.list ? {} : { ArrowUp: -1, ArrowDown: 1 }; // a list needs them
  const step = { ...arrows, Enter: event.shiftKey ? -1 : 1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const next = inputs[inputs.indexOf(event.target) + step];
  next?.focus();
  next?.select();
}
