// The machines: a number of like ones, or a table with a row for each. A table keeps the headers that it came with.

import { byId, clamp } from "../page/common.js";
import { button, buttonRow, card, hint, labelled, radio } from "./controls.js";
import { make } from "./elements.js";
import { session, setOptions } from "./session.js";
import { leaveTable, returnToTable, tableSources } from "./shop-screen.js";

/** For each field that the form always offers: its header, and an example. */
const MACHINE_COLUMNS = {
  name: ["Machine", ""],
  group: ["Group", "none"],
  speed: ["Speed", "1"],
  family: ["Set up for", "anything"],
  ready: ["Ready from", "the start"],
  shifts: ["Working hours", "as the shop"],
  cost: ["Cost", "1"],
};

export function machineRows() {
  const own = session.options.machines;
  return typeof own === "number" ? null : (own ?? session.view.shop.machineRows);
}

/** Return the headers of the table, and an example for each: first those of the usual fields, then any others. */
function machineHeaders(rows) {
  const { machineFields } = session.view.shop;
  const present = [...new Set(rows.flatMap(Object.keys))];
  const usual = Object.entries(MACHINE_COLUMNS).map(([field, [header, example]]) => [
    present.find((each) => machineFields[each] === field) ?? header,
    example,
  ]);
  const others = present.filter((header) => usual.every(([each]) => each !== header));
  return [...usual, ...others.map((header) => [header, ""])];
}

/** Return what a shift or a downtime can be for. */
export function machineNames() {
  const rows = machineRows();
  if (!rows) return Array.from({ length: Math.min(machineCount(), 200) }, (_, at) => String(at + 1));
  return rows.map((row) => String(row[machineHeaders(rows)[0][0]] ?? "")).filter(Boolean);
}

const machineCount = () => (machineRows()?.length ?? session.options.machines) || session.view.shop.count;

export function machinesCard() {
  const rows = machineRows();
  const numbered = () => machineNames().map((name) => ({ Machine: `Machine ${name}` }));
  const giveNames = () => returnToTable("machines", session.view.shop.areNamed ? null : numbered());
  const kinds = buttonRow(
    radio("machines", "All are alike", !rows, () => leaveTable("machines", machineCount())),
    radio("machines", "Each has a name", Boolean(rows), giveNames),
  );
  const add = rows && button("Add a machine", () => addMachine(rows), { id: "add-machine" });
  const form = rows ? machineTable(rows) : countField();
  return card("machines", "Machines", kinds, form, buttonRow(add, tableSources("machines")));
}

function countField() {
  const onchange = ({ target }) => target.reportValidity() && setOptions({ machines: Number(target.value) });
  const limits = { type: "number", min: 1, max: 200, required: true };
  const input = make("input", { id: "machine-count", ...limits, value: machineCount(), onchange });
  return make("div", { id: "counted", class: "fields" }, labelled("Number of machines", input));
}

function addMachine(rows) {
  let number = rows.length + 1;
  while (machineNames().includes(`Machine ${number}`)) number++;
  setOptions({ machines: [...rows, { [machineHeaders(rows)[0][0]]: `Machine ${number}` }] });
  byId(`machine-${rows.length}-0`).select();
}

function machineTable(rows) {
  const headers = machineHeaders(rows);
  const longest = (header) => Math.max(...rows.map((row) => String(row[header] ?? "").length));
  const sizes = headers.map(([header, example]) => clamp(Math.max(longest(header), example.length - 2), 2, 26));
  const setCell = (at, header, text) => {
    setOptions({ machines: machineRows().map((row, other) => (other === at ? { ...row, [header]: text } : row)) });
  };
  const line = (row, at) => {
    const name = row[headers[0][0]] || `machine ${at + 1}`;
    const cells = headers.map(([header, placeholder], column) => {
      const look = { id: `machine-${at}-${column}`, type: "text", "aria-label": `${header} of ${name}`, placeholder };
      const onchange = ({ target }) => setCell(at, header, target.value.trim());
      return make("td", {}, make("input", { ...look, size: sizes[column], value: row[header] ?? "", onchange }));
    });
    const remove = () => setOptions({ machines: rows.filter((_, other) => other !== at) });
    const last = rows.length > 1 && button("Remove", remove, { "aria-label": `Remove ${name}` });
    return make("tr", {}, cells, make("td", {}, last));
  };
  const head = make("tr", {}, headers.map(([header]) => make("th", { scope: "col" }, header)), make("td"));
  const table = make("table", { class: "form" }, make("thead", {}, head), make("tbody", {}, rows.map(line)));
  const help = hint("An order that names a group may run on any machine in it. A speed of 2 halves the times.");
  return make("div", { id: "named" }, make("div", { class: "wide" }, table), help);
}
