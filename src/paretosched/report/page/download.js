// A table as CSV.

import { html } from "./common.js";
import { work } from "./content.js";

/** Save every row of a table. An apostrophe stands before whatever a spreadsheet would run as a formula. */
export function download(bars, columns, name) {
  const formula = new RegExp(work.formula, "g");
  const quoted = (text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  const safe = (text) => quoted(text.replace(formula, "$1'"));
  const cell = (column, bar) => (column.kind === "text" ? safe(column.text(bar)) : column.text(bar));
  const rows = bars.map((bar) => columns.map((column) => cell(column, bar)));
  const lines = [columns.map((column) => safe(column.header)), ...rows].map((row) => `${row.join(",")}\r\n`);
  const href = URL.createObjectURL(new Blob(["\ufeff", lines.join("")], { type: "text/csv" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}
