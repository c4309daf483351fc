// A page of the list's rows, with a role over each column and a mark on each cell that a message is about.

import { clipped } from "../page/common.js";
import { dropDown } from "./controls.js";
import { make } from "./elements.js";
import { showNotice } from "./notice.js";
import { addToOption, listOption, removeFromOption, session, setOptions } from "./session.js";

const DURATION_NEEDED = "Orders need a duration. Give that role to another column.";
const TIME_ON_A_MACHINE = "processing on ";

export function orderTable({ columns, rows }) {
  const heads = columns.map((column, at) => {
    const title = column.header || `Column ${at + 1}`;
    const look = { scope: "col", ...markOf(null, at) };
    return make("th", look, make("div", {}, clipped(title, 40)), roleChooser(column, at, title));
  });
  const head = make("thead", {}, make("tr", {}, make("th", { scope: "col" }, "Plan"), heads));
  const table = make("table", { id: "order-table" }, head, make("tbody", {}, rows.map(orderRow)));
  return make("div", { class: "sheet", role: "region", "aria-label": "The order list" }, table);
}

/** Return the attributes that mark a cell, a whole row or a header, if a message begins with its place. */
function markOf(number, column) {
  const isAbout = (message) =>
    message.column === column && (number === null ? !message.rows.length : message.rows.includes(number));
  const [fault, warning] = [session.view.faults.find(isAbout), session.view.warnings.find(isAbout)];
  if (!fault && !warning) return {};
  return { class: fault ? "bad" : "doubtful", title: (fault ?? warning).text, tabindex: -1 };
}

function orderRow({ number, cells, rule, isLeftOut, isJob }) {
  const isUnticked = listOption("skip").includes(rule);
  const isByAnotherRule = isLeftOut && !wasUnticked(rule);
  const isOut = isUnticked || isLeftOut || !isJob;
  const tick = make("input", {
    type: "checkbox",
    checked: !isUnticked && isJob && !isByAnotherRule,
    disabled: !isJob || isByAnotherRule,
    "aria-label": `Plan row ${number}`,
    onchange: ({ target }) => (target.checked ? removeFromOption("skip", rule) : addToOption("skip", rule)),
  });
  const why = !isJob ? "This is a total, a note or the like." : isByAnotherRule && "A rule leaves it out.";
  const first = make("th", { scope: "row", title: why, ...markOf(number, null) }, make("label", {}, tick, `${number}`));
  const { columns } = session.view.table;
  const cell = (text, at) => make("td", { class: !columns[at].role && "unread", ...markOf(number, at) }, text);
  return make("tr", { id: `row-${number}`, class: isOut && "out" }, first, cells.map(cell));
}

/** Tell whether the rows on show were read with this rule. */
const wasUnticked = (rule) => session.view.skip.includes(rule);

function roleChooser(column, at, title) {
  const role = column.role ?? "";
  const own = role.startsWith(TIME_ON_A_MACHINE) ? [[role, `Time on ${role.slice(TIME_ON_A_MACHINE.length)}`]] : [];
  const properties = {
    id: `role-${at}`,
    class: !role && "unread",
    "aria-label": `Role of ${title}`,
    value: roleChosenFor(column) ?? role,
    onchange: ({ target }) => setRole(column, target.value),
  };
  return dropDown(properties, [["", "Not used"], ...own, ...Object.entries(session.view.roles)]);
}

/** While the list is being read again, the planner's choice stays on show. */
function roleChosenFor({ key }) {
  if (!session.pending) return undefined;
  return Object.entries(session.options.column ?? {}).find(([, chosen]) => chosen === key)?.[0];
}

/** A role that the column had by choice goes back to the reader, so that passing over it with the keys does no harm. */
function setRole({ key, role: former, usual }, role) {
  const chosen = Object.entries(session.options.column ?? {});
  const columns = Object.fromEntries(chosen.filter(([, column]) => column !== key));
  const { roles, table } = session.view;
  if (role in roles) columns[role] = key;
  const wasChosen = chosen.some(([, column]) => column === key);
  const unwanted = role ? null : wasChosen ? usual : former;
  const isElsewhere = table.columns.some((other) => other.key !== key && other.role === unwanted);
  if (unwanted?.startsWith("processing") && !isElsewhere) {
    setOptions({ column: columns }).then(() => showNotice(DURATION_NEEDED, { kind: "warning" }));
  } else setOptions({ column: unwanted && !isElsewhere ? { [unwanted]: "none", ...columns } : columns });
}
