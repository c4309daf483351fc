// The fields for options that are one value. A message that asks for one shows the same field.

import { button, dropDown, fromInput, labelled, momentInput, toInput } from "./controls.js";
import { make } from "./elements.js";
import { inTurn, saveOptions, session, setOptions } from "./session.js";

const MILLISECONDS_OF_TYPING = 600;
const AS_FOUND = ["", "As the list shows"];
const UNITS = ["seconds", "minutes", "hours", "days", "weeks"];
const ENCODINGS = {
  "utf-8": "Unicode",
  cp1252: "Western European",
  cp1250: "Central European",
  cp1251: "Cyrillic",
  cp1253: "Greek",
  cp1254: "Turkish",
  gbk: "Chinese, simplified",
  big5: "Chinese, traditional",
  cp932: "Japanese",
  cp949: "Korean",
};
const DATE_ORDERS = { dmy: "Day, month, year", mdy: "Month, day, year", ymd: "Year, month, day" };

/** Each has a title, and the `choices` of a drop-down list or else `help` for a text. */
export const OPTION_FIELDS = {
  sheet: { title: "Sheet", choices: () => [["", "The one with orders"], ...twice(session.view.sheets)] },
  start: { title: "Start of the plan", isMoment: true },
  unit: { title: "Unit of time", choices: () => [AS_FOUND, ...twice(UNITS)] },
  date_order: { title: "Order of dates", choices: () => [AS_FOUND, ...Object.entries(DATE_ORDERS)] },
  decimal: { title: "Decimal mark", choices: () => [AS_FOUND, ["point", "Point: 1.5"], ["comma", "Comma: 1,5"]] },
  encoding: { title: "Text encoding", choices: () => [AS_FOUND, ...Object.entries(ENCODINGS)] },
  timezone: { title: "Time zone", choices: () => [["", "None"], ...twice(Intl.supportedValuesOf("timeZone"))] },
  priorities: { title: "Priority weights", help: "Such as High=5,Low=1. For numbers: ranks or weights." },
  deadline: { title: "Everything done by", help: "A date or a time that no plan may miss." },
};

let typedStart;

export const twice = (values) => values.map((value) => [value, value]);

/** Return the field for an option. `prefix` keeps its id apart from that of the same field elsewhere. */
export function optionField(name, prefix = "option") {
  const { title, choices, isMoment, help } = OPTION_FIELDS[name];
  const value = session.options[name] ?? "";
  const properties = { id: `${prefix}-${name}`, value, onchange: ({ target }) => setOptions({ [name]: target.value }) };
  if (isMoment) return startField(title, properties);
  if (!choices) return labelled(title, make("input", { type: "text", ...properties }), help);
  const offered = choices();
  const own = offered.some(([each]) => each === value) ? [] : twice([value]);
  return labelled(title, dropDown(properties, [...offered, ...own]));
}

/** The field shows the start that was found, if none is set. A browser reports each key, so it waits for the last. */
function startField(title, { id, value }) {
  const onchange = ({ target }) => {
    const start = (typedStart = fromInput(target.value));
    const isLatest = () => typedStart === start && !start.startsWith("0");
    inTurn(async () => {
      if (isLatest()) await new Promise((resume) => setTimeout(resume, MILLISECONDS_OF_TYPING));
      if (isLatest()) await saveOptions({ start });
    });
  };
  const shown = /^\d{4}-\d\d-\d\d( \d\d:\d\d)?$/.test(value) ? value : (session.view.calendar?.start ?? "");
  const today = () => setOptions({ start: new Date().toLocaleDateString("sv-SE") });
  const field = labelled(title, momentInput({ id, value: toInput(shown), onchange }, true));
  return [field, !shown && button("Start today", today)];
}
