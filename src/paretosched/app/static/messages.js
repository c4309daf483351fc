// What the reader says of the list and the shop, each with the field or the button that settles it.

import { byId, clipped, counted } from "../page/common.js";
import { button, hint } from "./controls.js";
import { make } from "./elements.js";
import { fixedJobs } from "./fixes.js";
import { ruleText } from "./list-screen.js";
import { OPTION_FIELDS, optionField } from "./option-fields.js";
import { addToOption, session, setOptions, showRows } from "./session.js";
import { goTo, place } from "./steps.js";

const OF_THE_SHOP = ["machines", "changeovers", "shifts", "holidays", "downtime", "operator_break"];
const WARNINGS_IN_VIEW = 3;

export function faultBoxes() {
  const { faults } = session.view;
  if (!faults.length) return null;
  const title = faults.length > 1 ? `${faults.length} things to settle` : "One thing to settle";
  const items = faults.map((fault, at) => messageItem(fault, `fault-${at}`, true));
  const look = { id: "faults", class: "box fault", role: "alert" };
  return make("div", look, make("h2", {}, `${title} before planning`), make("ul", {}, items));
}

export function warningBoxes(warnings, more = 0) {
  if (!warnings.length) return null;
  const items = warnings.map((warning, at) => messageItem(warning, `warning-${at}`, false));
  const rest = items.slice(WARNINGS_IN_VIEW);
  const unlisted = more > 0 && hint(`And ${counted(more, "warning")} that the workbook will list.`);
  return make(
    "div",
    { id: "doubts", class: "box warning" },
    make("h2", {}, "Worth a look"),
    make("ul", {}, items.slice(0, WARNINGS_IN_VIEW)),
    rest.length > 0 && make("details", {}, make("summary", {}, `${rest.length} more`), make("ul", {}, rest), unlisted),
  );
}

function messageItem({ text, asks, skip, rows, column }, id, isFault) {
  const isOnList = place().step === "list";
  const fields = asks.filter((name) => name in OPTION_FIELDS).map((name) => optionField(name, id));
  const isOfList = rows.length > 0 || column !== null;
  const actions = [
    skip && button(`Leave out: ${clipped(ruleText(skip), 60)}`, () => addToOption("skip", skip)),
    isFault && rows.length > 0 && !asks.length && !skip && button("Leave this row out", () => leaveOutRow(rows[0])),
    isOfList && (rows.length > 0 || !isOnList) && button("Show in the list", () => showCell(rows[0], column)),
    isFault && /there is no (column|row) /i.test(text) && button("Forget my roles and rules", forgetColumns),
    isOnList && asks.some((name) => OF_THE_SHOP.includes(name)) && button("Go to Shop", () => goTo("shop")),
    asks.includes("fix") && fixedJobs(`${id}-fixed`),
  ].filter(Boolean);
  const line = fields.length + actions.length > 0 && make("div", { class: "fields" }, fields, actions);
  return make("li", {}, make("p", {}, text), line);
}

/** Roles and rules go by headers, which a new list may lack. */
const forgetColumns = () => setOptions({ column: null, skip: null, only: null });

async function leaveOutRow(number) {
  await showRows({ around: number });
  const row = session.view.table.rows.find((each) => each.number === number);
  await addToOption("skip", row?.rule ?? `row ${number}`);
}

async function showCell(number, column) {
  if (place().step !== "list") goTo("list");
  await showRows(number === undefined ? session.rows : { around: number });
  const row = byId(`row-${number}`);
  const target = column === null ? row?.querySelector("input") : (row?.cells[column + 1] ?? byId(`role-${column}`));
  target?.scrollIntoView({ block: "center" });
  target?.focus({ preventScroll: true });
}
