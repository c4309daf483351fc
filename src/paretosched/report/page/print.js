// The lists that are printed after the chart: one of the orders if they have steps, and one for each machine.

import { clipped, counted, html } from "./common.js";
import { content, hasSteps, nouns } from "./content.js";
import { briefText, cellText, columnTitle, machineTitle } from "./times.js";

const CARRIED_IN_PRINT = 4;
const LETTERS_IN_PRINT = 50;
const MOST_COLUMNS_UPRIGHT = 8;
const UNPRINTED = ["machine", "steps", "release", "weight"];
/** These stand on a line below their row, but for the first few short ones of the user's own. */
const BELOW_THE_ROW = ["agent", "fixed_start", "deadline", "wait", "delivered", "after", "carried"];

/** Return a list that starts a sheet. Its title is in the table's head, so every further sheet repeats it. */
function printedList(title, subtitle, rows, allColumns) {
  const isFilled = (column) => rows.some((row) => cellText(column, row));
  const filled = allColumns.filter((column) => !UNPRINTED.includes(column.field) && isFilled(column));
  const isShort = (column) => rows.every((row) => column.text(row).length <= LETTERS_IN_PRINT);
  const short = filled.filter((column) => column.field === "carried" && isShort(column)).slice(0, CARRIED_IN_PRINT);
  const below = filled.filter((column) => BELOW_THE_ROW.includes(column.field) && !short.includes(column));
  const columns = filled.filter((column) => !below.includes(column));
  const look = (column) => ({ class: `${column.kind} ${column.field}` });
  const across = { colspan: columns.length + 1 };
  const entry = (row, place) => {
    const cells = columns.map((column) => html("td", look(column), briefText(column, row)));
    const further = below
      .filter((column) => cellText(column, row))
      .map((column) => `${columnTitle(column)}: ${briefText(column, row)}`);
    return html(
      "tbody",
      row.lateBy ? { class: "late" } : {},
      html("tr", {}, html("td", { class: "number" }, String(place + 1)), cells),
      further.length > 0 && html("tr", { class: "further" }, html("td", across, further.join(" · "))),
    );
  };
  const heading = html("th", { class: "heading", ...across }, html("h2", {}, clipped(title, 120)), html("p", {}, subtitle));
  const heads = columns.map((column) => html("th", look(column), columnTitle(column)));
  const head = html("thead", {}, html("tr", {}, heading), html("tr", {}, html("th", { class: "number" }, "No."), heads));
  return html("table", columns.length > MOST_COLUMNS_UPRIGHT ? {} : { class: "upright" }, head, rows.map(entry));
}

/** Return every list of a plan. They hold all unfinished work, whatever is searched for on the screen. */
export function printedLists(plan, trail, planTitle) {
  const lanes = plan.machines.map(() => []);
  const done = new Set(content.earlier?.done);
  for (const bar of plan.bars) if (!done.has(bar.job)) lanes[bar.lane].push(bar);
  const lists = lanes.flatMap((bars, lane) => {
    const subtitle = `${counted(bars.length, nouns.row)} · ${planTitle}`;
    return bars.length ? printedList(machineTitle(plan.machines[lane]), subtitle, bars, plan.columns) : [];
  });
  if (!hasSteps) return lists;
  const subtitle = `${counted(trail.orders.length, "order")} · ${planTitle}`;
  return [printedList("The orders", subtitle, trail.orders, trail.columns), ...lists];
}
