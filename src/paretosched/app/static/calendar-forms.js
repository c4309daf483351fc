// When machines work: shifts, holidays and downtime. Each entry is the text that the command line takes.

import { withWeekday } from "../page/times.js";
import { card, chips, dropDown, fromInput, hint, labelled, lineForm, momentInput, toInput } from "./controls.js";
import { make } from "./elements.js";
import { machineNames } from "./machines-form.js";
import { optionField } from "./option-fields.js";
import { addToOption, listOption, removeFromOption, session } from "./session.js";

const DAY_CHOICES = [
  ["Mon-Fri", "Monday to Friday"],
  ["Mon-Thu", "Monday to Thursday"],
  ["Mon-Sat", "Monday to Saturday"],
  ["daily", "Every day"],
  ..."Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ").map((day) => [day.slice(0, 3), day]),
];

export const machineLabel = (name) => (/^\d+$/.test(name) ? `Machine ${name}` : name);
const forMachine = (machine, text) => (machine ? `${machine}=${text}` : text);

function machineChooser(id, title) {
  const names = machineNames().map((name) => [name, machineLabel(name)]);
  return labelled(title, dropDown({ id, name: "machine" }, [["", "All machines"], ...names]));
}

/** Return an option's entries as people read them, each with a button that removes it. */
export function entries(option, id = `${option}-entries`) {
  const texts = listOption(option);
  const read = (text) =>
    text
      .replace(/^(.*)=/, (_, name) => `${machineLabel(name)}: `)
      .replace("..", " to ")
      .replace(/\d{4}-\d\d-\d\d/g, withWeekday);
  return chips(id, texts.map(read), (at) => removeFromOption(option, texts[at]));
}

export function hoursCard() {
  const clockField = (title, name, initial) =>
    labelled(title, make("input", { id: `shift-${name}`, name, initial, type: "time", required: true }));
  const add = ({ machine, days, from, to }) => addToOption("shifts", forMachine(machine, `${days} ${from}-${to}`));
  const form = lineForm(
    "shift-form",
    "Add hours",
    add,
    machineChooser("shift-machine", "For"),
    labelled("Days", dropDown({ id: "shift-days", name: "days" }, DAY_CHOICES)),
    clockField("From", "from", "08:00"),
    clockField("To", "to", "16:00"),
  );
  const without = session.state.hasEarlier ? "those of the earlier plan hold" : "a machine works day and night";
  const none = !listOption("shifts").length && hint(`Without hours here or in the table of machines, ${without}.`);
  return card("hours", "Working hours", none, entries("shifts"), form);
}

export function holidaysCard() {
  const dayField = (title, name, required) =>
    labelled(title, make("input", { id: `holiday-${name}`, name, type: "date", required }));
  const add = ({ from, to }, form) => {
    addToOption("holidays", to && to !== from ? `${from}..${to}` : from);
    form.reset();
  };
  const form = lineForm("holiday-form", "Add holiday", add, dayField("Day", "from", true), dayField("Until", "to"));
  const none = !listOption("holidays").length && hint("Days on which nothing runs. For one day, leave Until empty.");
  return card("holidays", "Holidays", none, entries("holidays"), form);
}

/** Return a field for a moment of the plan. It begins at the start, so that a calendar opens at the right month. */
export function planMoment(id, name, initial = session.view.calendar?.start) {
  const placeholder = !hasDates() && `${session.view.shop.unit ?? "time"} from 0`;
  return momentInput({ id, name, required: true, placeholder, initial: initial && toInput(initial) }, hasDates());
}

const hasDates = () => Boolean(session.view.calendar?.start ?? session.options.start);

export function downtimeForm() {
  const field = (title, name) => labelled(title, planMoment(`down-${name}`, name));
  const add = ({ machine, from, to }) => {
    addToOption("downtime", forMachine(machine, `${fromInput(from)}..${fromInput(to)}`));
  };
  const fields = [machineChooser("down-machine", "Machine"), field("Down from", "from"), field("Down until", "to")];
  return lineForm("downtime-form", "Add downtime", add, fields);
}

export function downtimeCard() {
  const none = !listOption("downtime").length && hint("Maintenance or a breakdown. No job runs through it.");
  const breaks = listOption("operator_break").length > 0 && [hint("Operator breaks"), entries("operator_break")];
  const limit = session.options.deadline && make("div", { class: "fields" }, optionField("deadline"));
  return card("downtime", "Downtime", none, entries("downtime"), downtimeForm(), breaks, limit);
}
