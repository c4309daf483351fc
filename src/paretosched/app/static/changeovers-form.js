// Changeovers: none, one time for any change of family, or a time for each pair of families.

import { clipped, grouped } from "../page/common.js";
import { buttonRow, card, dropDown, hint, labelled, radio } from "./controls.js";
import { make } from "./elements.js";
import { machineNames, machineRows } from "./machines-form.js";
import { twice } from "./option-fields.js";
import { session, setOptions } from "./session.js";
import { leaveTable, returnToTable, tableSources } from "./shop-screen.js";

/** The machine whose own times are on show, or an empty text for those of all machines. */
let shownMachine = "";

const SHORT_UNITS = { seconds: "s", minutes: "min", hours: "h" };

const isPair = (row) => ["from", "to", "time"].every((key) => key in row);

/** Return the rows of the table: the form's own, or else those that were read from a file or a sheet. */
function changeoverPairs() {
  const own = session.options.changeovers;
  return Array.isArray(own) && own.every(isPair) ? own : session.view.shop.pairs;
}

function changeoverKind() {
  const own = session.options.changeovers;
  const { oneTime, inWorkbook, pairs } = session.view.shop;
  if (Array.isArray(own)) return "pairs";
  if (own) return own === "none" ? "none" : "one";
  return oneTime ? "one" : inWorkbook.changeovers || pairs.length ? "pairs" : "none";
}

export function changeoversCard() {
  const { families, hasFamilies, inWorkbook, unit } = session.view.shop;
  const kind = changeoverKind();
  const set = (changeovers) => () => leaveTable("changeovers", changeovers);
  const zeros = families?.map((family) => ({ from: family, to: family, time: "0" }));
  const hasOthers = inWorkbook.changeovers || session.state.hasEarlier; // They hold unless the option says "none".
  const toPairs = () => returnToTable("changeovers", inWorkbook.changeovers ? null : zeros);
  const canPair = zeros?.length > 0 || inWorkbook.changeovers || kind === "pairs";
  const kinds = buttonRow(
    radio("changeovers", "None", kind === "none", set(hasOthers ? "none" : null)),
    radio("changeovers", "One time for any change", kind === "one", set(unit ? "30 min" : "1")),
    canPair && radio("changeovers", "A time for each pair", kind === "pairs", toPairs),
  );
  const advice = "To say what a changeover depends on, such as a colour, give its column the role “Setup family”.";
  return card(
    "changeovers",
    "Changeovers",
    kinds,
    !hasFamilies && session.view.problem && hint(`${advice} Otherwise each order counts as a family of its own.`),
    kind === "one" && oneTimeField(),
    kind === "pairs" && pairTable(),
    buttonRow(tableSources("changeovers")),
  );
}

function oneTimeField() {
  const value = session.options.changeovers ?? session.view.shop.oneTime;
  const onchange = ({ target }) => setOptions({ changeovers: target.value.trim() });
  const input = make("input", { id: "changeover-time", type: "text", size: 10, value, onchange });
  return make("div", { id: "one-time", class: "fields" }, labelled("Time of a changeover", input));
}

function pairTable() {
  const { families: found, familyCount, unit } = session.view.shop;
  if (!found) return hint(`The table has ${grouped(familyCount)} families. To change so many, change their file.`);
  const pairs = changeoverPairs();
  const families = [...new Set([...found, ...pairs.flatMap(({ from, to }) => [from, to])])];
  if (!families.length) return hint("The times will show here once the list and the machines can be read.");
  const names = machineRows() ? machineNames() : [];
  if (!names.includes(shownMachine)) shownMachine = "";
  const times = new Map(pairs.map(({ machine, from, to, time }) => [JSON.stringify([machine || "", from, to]), time]));
  const timeOf = (...key) => times.get(JSON.stringify(key));
  const cell = (from, to) => {
    const placeholder = (shownMachine && timeOf("", from, to)) || "0";
    const look = { type: "text", size: 6, "aria-label": `From ${from} to ${to}`, placeholder };
    const value = String(timeOf(shownMachine, from, to) ?? "").replace(/^0( min)?$/, shownMachine ? "$&" : "");
    const onchange = ({ target }) => setPair(families, from, to, target.value.trim());
    return make("td", {}, make("input", { ...look, value, onchange }));
  };
  const title = (scope) => (family) => make("th", { scope }, clipped(family, 24));
  const head = make("tr", {}, make("th", {}, "From ↓ to →"), families.map(title("col")));
  const lines = families.map((from) => make("tr", {}, title("row")(from), families.map((to) => cell(from, to))));
  const onchange = ({ target }) => {
    shownMachine = target.value;
    session.onChange();
  };
  const machines = [["", "All machines"], ...twice(names)];
  const chooser = dropDown({ id: "pair-machine", value: shownMachine, onchange }, machines);
  return make(
    "div",
    { id: "pairs" },
    names.length > 1 && make("div", { class: "fields" }, labelled("Times for", chooser)),
    make("div", { class: "wide" }, make("table", { class: "form" }, make("thead", {}, head), make("tbody", {}, lines))),
    unit && hint(`Write times such as 20 min or 1 h. A bare number is in ${unit}.`),
  );
}

/** Every pair is listed, since a 0 that the planner sees is meant, and one that is missing earns a warning. */
function setPair(families, from, to, text) {
  const { unit } = session.view.shop;
  const time = unit && /^[\d.,]+$/.test(text) && text !== "0" ? `${text} ${SHORT_UNITS[unit] ?? unit}` : text;
  const keyOf = (pair) => JSON.stringify([pair.machine || "", pair.from, pair.to]);
  const zeros = families.flatMap((before) => families.map((after) => ({ from: before, to: after, time: "0" })));
  const changed = { from, to, time: time || (shownMachine ? "" : "0"), machine: shownMachine };
  const pairs = new Map([...zeros, ...changeoverPairs(), changed].map((pair) => [keyOf(pair), pair]));
  const rows = [...pairs.values()].filter((pair) => pair.time !== "");
  setOptions({ changeovers: rows.map(({ machine, ...pair }) => (machine ? { ...pair, machine } : pair)) });
}
