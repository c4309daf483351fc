// The first screen: a new list, the examples, and the saved work.

import { grouped } from "../page/common.js";
import { button, buttonRow, card, fileButton, hint } from "./controls.js";
import { make } from "./elements.js";
import { isSettings } from "./list-screen.js";
import { showNotice } from "./notice.js";
import { ask, bytesOf, request } from "./server.js";
import { inTurn, session } from "./session.js";
import { addressOf, goTo } from "./steps.js";

const KINDS_OF_LIST = "Excel, CSV, OpenDocument or JSON, as your system exports it.";

let toDelete = null;

export function homeScreen() {
  const zone = make(
    "section",
    { id: "drop", class: "drop" },
    make("h2", {}, "Drop your order list here"),
    hint(`${KINDS_OF_LIST} It needs a row for each order, and a column that says how long each takes.`),
    fileButton("choose-list", "Choose a file", addList, { class: "primary" }),
  );
  return {
    title: "From an order list to a plan",
    lead: "See what one wish costs in another, pick a plan, and hand it out. Nothing leaves this computer.",
    above: [zone, examplesCard(), savedCard()],
    onFile: addList,
  };
}

function addList(file) {
  if (isSettings(file)) return showNotice("These are settings. Choose the order list first, and then drop them on it.");
  inTurn(async () => {
    const bytes = await bytesOf(file, session.home.limits.upload);
    goTo("list", (await ask("POST", "work", { name: file.name }, bytes)).id);
  });
}

function examplesCard() {
  const tile = ({ name, title, text }) => {
    const take = () => inTurn(async () => goTo("list", (await ask("POST", `examples/${name}`)).id));
    return button([make("b", {}, title), make("span", { class: "quiet" }, text)], take, { id: `example-${name}` });
  };
  return card("examples", "Or try an example", make("div", { class: "tiles" }, session.home.examples.map(tile)));
}

function savedCard() {
  const { works, limits } = session.home;
  if (!works.length) return card("saved", "Saved work", hint("Nothing yet. Every change is saved as you make it."));
  const megabytes = Math.ceil(works.reduce((sum, { bytes }) => sum + bytes, 0) / 1e6);
  const room = `${works.length} of ${limits.works} lists, and ${megabytes} of ${grouped(limits.bytes / 1e6)} MB.`;
  return card("saved", "Saved work", make("ul", { class: "saved" }, works.map(savedEntry)), hint(room));
}

function savedEntry({ id, name, saved, hasPlans, fault }) {
  const when = new Date(saved).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });
  const title = fault ? make("b", {}, name) : make("a", { href: addressOf(hasPlans ? "plans" : "list", id) }, name);
  const detail = fault ? make("p", { class: "loss" }, fault) : hint(`${when}${hasPlans ? ", with plans" : ""}`);
  const askFirst = (value) => () => {
    toDelete = value;
    session.onChange();
  };
  const remove = () =>
    inTurn(async () => {
      await request("DELETE", `work/${id}`);
      session.home = await ask("GET", "work");
    });
  const confirmed = ({ detail }) => detail > 1 || remove(); // A double click on Delete is no answer.
  const actions =
    toDelete === id
      ? [button("Keep it", askFirst(null)), button("Delete for good", confirmed, { class: "danger" })]
      : button("Delete", askFirst(id), { "aria-label": `Delete ${name}` });
  return make("li", { id: `work-${id}` }, make("div", {}, title, detail), buttonRow(actions));
}
