// Step 2: the machines, when they work, and what a change of family costs.

import { downtimeCard, holidaysCard, hoursCard } from "./calendar-forms.js";
import { changeoversCard } from "./changeovers-form.js";
import { button, fileButton, hint } from "./controls.js";
import { make } from "./elements.js";
import { machinesCard } from "./machines-form.js";
import { faultBoxes, warningBoxes } from "./messages.js";
import { session, setOptions, upload } from "./session.js";
import { nextButton } from "./steps.js";

export function shopScreen() {
  const { warnings, faults } = session.view;
  const ofTheShop = warnings.filter(({ rows, column }) => !rows.length && column === null);
  return {
    title: "Describe the shop",
    lead: "Fill in what applies, and leave the rest.",
    actions: nextButton("Next: the goals", "goals", { class: !faults.length && "primary" }),
    above: [
      faultBoxes(),
      warningBoxes(ofTheShop),
      machinesCard(),
      make("div", { id: "calendar", class: "columns" }, hoursCard(), holidaysCard()),
      downtimeCard(),
      changeoversCard(),
    ],
  };
}

/** The tables that another kind of form has taken the place of, by work and option. */
const setAside = new Map();

/** Go from a table to another kind of form. The table is kept for the way back, in case that was a slip. */
export function leaveTable(option, value) {
  if (Array.isArray(session.options[option])) setAside.set(`${session.state.id} ${option}`, session.options[option]);
  setOptions({ [option]: value });
}

export const returnToTable = (option, otherwise) =>
  setOptions({ [option]: setAside.get(`${session.state.id} ${option}`) ?? otherwise });

/** Return the buttons that take a table from a file, or again from the list's own workbook. */
export function tableSources(option) {
  const isInWorkbook = session.view.shop.inWorkbook[option];
  const isOwn = session.options[option] != null;
  return [
    fileButton(`${option}-table`, "Take from a file", (file) => upload(`tables/${option}`, file)),
    isInWorkbook && isOwn && button("Take from the workbook", () => setOptions({ [option]: null })),
    isInWorkbook && !isOwn && hint("These come from the workbook. If you change any, the app keeps its own copy."),
  ];
}
