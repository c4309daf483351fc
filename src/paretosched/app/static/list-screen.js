// Step 1: the order list, how it is read, and which rows are left out.

import { counted, grouped } from "../page/common.js";
import { button, buttonRow, chips, dropDown, fileButton, hint, labelled, lineForm } from "./controls.js";
import { make } from "./elements.js";
import { faultBoxes, warningBoxes } from "./messages.js";
import { optionField } from "./option-fields.js";
import { orderTable } from "./order-table.js";
import { addToOption, listOption, removeFromOption, session, showRows, upload } from "./session.js";
import { nextButton } from "./steps.js";

export const isSettings = (file) => file.name.toLowerCase().endsWith(".toml");
const takeListOrSettings = (file) => upload(isSettings(file) ? "settings" : "list", file);

export function listScreen() {
  const { problem, table, faults, warnings, moreWarnings } = session.view;
  const isRead = problem && `${problem.text}. Check each column's role, and untick any row not to be planned.`;
  return {
    title: "Check the order list",
    lead: isRead || (table ? "The list cannot be planned yet." : "This file cannot be read as an order list yet."),
    actions: [
      fileButton("replace-list", "Choose another list", takeListOrSettings, { class: !table && "primary" }),
      table && nextButton("Next: the shop", "shop", { class: !faults.length && "primary" }),
    ],
    above: [faultBoxes(), warningBoxes(warnings, moreWarnings), readingCard(), table && tableCard(table)],
    onFile: takeListOrSettings,
  };
}

function readingCard() {
  const usual = [...(session.view.sheets.length > 1 || session.options.sheet ? ["sheet"] : []), "start", "unit"];
  const further = ["date_order", "decimal", "encoding", "timezone", "priorities"];
  const asked = session.view.faults.flatMap(({ asks }) => asks);
  const unasked = (name) => !asked.includes(name) && optionField(name);
  const fields = (names) => make("div", { class: "fields" }, names.map(unasked));
  const settings = buttonRow(
    fileButton("take-settings", "Use a settings file", (file) => upload("settings", file)),
    hint("One that you downloaded before. It replaces all choices on these screens."),
  );
  const more = make("details", {}, make("summary", {}, "More on how the list is read"), fields(further), settings);
  return make("section", { id: "reading", "aria-label": "How the list is read" }, fields(usual), more);
}

export const ruleText = (rule) =>
  rule === "hidden" ? "hidden rows" : rule.replace("=", " is ").replace(/ is $/, " is empty");

function tableCard(table) {
  const rules = [
    ...listOption("skip").map((rule) => ["skip", rule, `Left out: ${ruleText(rule)}`]),
    ...listOption("only").map((rule) => ["only", rule, `Only: ${ruleText(rule)}`]),
  ];
  const remove = (at) => removeFromOption(rules[at][0], rules[at][1]);
  return make(
    "section",
    { id: "rows", "aria-label": "The rows" },
    chips("rules", rules.map(([, , text]) => text), remove, "Undo"),
    make("details", {}, make("summary", {}, "Leave out many rows at once"), ruleForm(table)),
    pager(table),
    orderTable(table),
    table.moreColumns > 0 && hint(`${counted(table.moreColumns, "further column")} not shown here.`),
  );
}

function ruleForm({ columns }) {
  const add = ({ column, test, values }) => addToOption(test, `${column}=${values.trim()}`);
  const headers = columns.map(({ key, header }, at) => [key, header || `Column ${at + 1}`]);
  return lineForm(
    "rule-form",
    "Leave out",
    add,
    labelled("Rows whose", dropDown({ id: "rule-column", name: "column" }, headers)),
    labelled("Value", dropDown({ id: "rule-test", name: "test" }, [["skip", "is one of"], ["only", "is none of"]])),
    labelled("These", make("input", { id: "rule-values", name: "values", placeholder: "Done, Cancelled" })),
  );
}

function pager({ first, page, count, leftOut, word }) {
  const all = `${counted(count, word)}${leftOut ? `, ${grouped(leftOut)} left out` : ""}`;
  const range = count > page ? `${grouped(first + 1)} to ${grouped(Math.min(first + page, count))} of ` : "";
  const turnTo = (text, to) => {
    const isOff = to < 0 || to >= count;
    return button(text, () => isOff || showRows({ first: to }), { "aria-disabled": String(isOff) });
  };
  const turning = count > page && buttonRow(turnTo("Earlier rows", first - page), turnTo("Later rows", first + page));
  return make("div", { class: "bar" }, make("span", { id: "row-count", class: "quiet" }, range + all), turning);
}
