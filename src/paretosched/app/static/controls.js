// The buttons, fields and lists that the screens are made of.

import { byId, clipped } from "../page/common.js";
import { make } from "./elements.js";

export const button = (text, onclick, more = {}) => make("button", { type: "button", onclick, ...more }, text);
export const hint = (...parts) => make("p", { class: "quiet" }, parts);
export const buttonRow = (...children) => make("div", { class: "buttons" }, children);

export const card = (id, title, ...children) =>
  make("section", { id, "aria-labelledby": `${id}-title` }, make("h2", { id: `${id}-title` }, title), children);

/** Put a label over a control, and perhaps a hint under it. */
export function labelled(title, control, help) {
  if (help) control.setAttribute("aria-describedby", `${control.id}-help`);
  const below = help && make("small", { id: `${control.id}-help` }, help);
  const label = make("label", { for: control.id }, title);
  return make("div", { id: `${control.id}-field`, class: "field" }, label, control, below);
}

/** Return a drop-down list of [value, text] pairs. */
export const dropDown = (properties, pairs) =>
  make("select", properties, pairs.map(([value, text]) => make("option", { value }, text)));

export function radio(name, title, checked, onchange) {
  return make("label", { class: "choice" }, make("input", { type: "radio", name, checked, onchange }), title);
}

/** Return a button that asks for a file. */
export function fileButton(id, text, onFile, more = {}) {
  const onchange = ({ target }) => {
    const [file] = target.files;
    target.value = "";
    if (file) onFile(file);
  };
  const input = make("input", { id: `${id}-file`, type: "file", hidden: true, onchange });
  return [button(text, () => byId(input.id).click(), { id, ...more }), input];
}

/** Return a form of one line. `onAdd` gets what its controls hold, by their names. */
export function lineForm(id, action, onAdd, ...fields) {
  const onsubmit = (event) => {
    event.preventDefault();
    onAdd(Object.fromEntries(new FormData(event.target)), event.target);
  };
  return make("form", { id, class: "fields", onsubmit }, fields, make("button", { type: "submit" }, action));
}

/** Return a list of texts, each with a button that takes it away. */
export function chips(id, texts, onRemove, verb = "Remove") {
  const chip = (text, place) => {
    const remove = button(verb, () => onRemove(place), { "aria-label": `${verb} ${text}` });
    return make("li", {}, make("span", {}, clipped(text, 200)), remove);
  };
  return make("ul", { id, class: "chips" }, texts.map(chip));
}

/** Return a field for a moment: a date and a time if the plan has a calendar, or else a number. */
export function momentInput(properties, hasDates) {
  return make("input", { type: hasDates ? "datetime-local" : "text", size: 10, ...properties });
}

export const fromInput = (text) => text.trim().replace(/^(\d{4}-\d\d-\d\d)T/, "$1 ");
export const toInput = (text) => text.replace(/^\d{4}-\d\d-\d\d$/, "$& 00:00").replace(/^(\d{4}-\d\d-\d\d) /, "$1T");
