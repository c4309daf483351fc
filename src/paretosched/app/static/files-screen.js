// Step 6: the files of the picked plan, and those with which the command line plans the same.

import { button, buttonRow, card, hint } from "./controls.js";
import { make } from "./elements.js";
import { isOutOfDate, noPlansScreen, outOfDateBox } from "./plans-screen.js";
import { searchButton } from "./search.js";
import { request } from "./server.js";
import { inTurn, session, workPath } from "./session.js";

const MILLISECONDS_TO_SAVE = 60_000;
const EARLIER_NAME = "earlier-plan.json";

/** For each kind: the end of the file's name, its title, and what it is for. */
const FILES = {
  workbook: ["-plan.xlsx", "Workbook", "The plan, its figures, what moved and the lists, for Excel."],
  lists: ["-machines.xlsx", "Machine lists", "A page for each machine, ready to print and hand out."],
  page: ["-plans.html", "Page", "All plans in one file that opens in any browser. Mail it to whoever decides."],
  result: ["-result.json", "Result", "All plans as data, for other programs and for checking."],
  settings: ["-settings.toml", "Settings", "Your roles, forms, goals and fixed jobs, for the next list."],
};

/** A browser would replace these characters itself, and the command on show would then name other files. */
const listName = () => session.state.name.replace(/["*/:<>?\\|~]|^[.\s]|[.\s]$/g, "_");
const fileName = (kind) => listName().replace(/\.[^.]*$/, "") + FILES[kind][0];

function saveFile(kind, name) {
  inTurn(async () => {
    const query = { revision: session.state.revision, found: session.plans.id };
    const href = URL.createObjectURL(await (await request("GET", workPath(`files/${kind}`), query)).blob());
    make("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), MILLISECONDS_TO_SAVE);
  });
}

export function filesScreen() {
  const title = "Hand the plan out";
  if (!session.plans) return noPlansScreen(title);
  const { content: shown } = session.plans;
  const point = shown.points.find(({ number }) => number === session.state.found.picked + 1);
  const figures = Object.entries(point?.figures ?? {}).map(([name, text]) => `${name}: ${text}.`);
  const tile = (id, name, text, onclick) =>
    button([make("b", {}, name), make("span", { class: "quiet" }, text)], onclick, { id });
  const tiles = (...kinds) =>
    kinds.map((kind) => tile(`get-${kind}`, ...FILES[kind].slice(1), () => saveFile(kind, fileName(kind))));
  const printing = tile("print-plan", "Print", "The chart, and then a list for each machine.", () => print());
  const workbook = () => saveFile("workbook", fileName("workbook"));
  return {
    title,
    lead: `Plan ${session.state.found.picked + 1} of ${shown.count}. ${figures.join(" ")}`,
    actions: [
      isOutOfDate() && searchButton("Plan again", "adjust"),
      button("Download the workbook", workbook, { id: "go-on", class: !isOutOfDate() && "primary" }),
    ],
    above: [
      outOfDateBox("This plan does not have your last changes. Plan again before you hand it out."),
      card("for-people", "For people", make("div", { class: "tiles" }, tiles("workbook", "lists", "page"), printing)),
      card("for-later", "For next time", make("div", { class: "tiles" }, tiles("settings", "result")), commandLine()),
    ],
    charts: "print",
  };
}

function commandLine() {
  const { hasEarlier } = session.state;
  const name = listName();
  const quoted = (text) => (/^\w[\w.-]*$/.test(text) ? text : `'./${text.replaceAll("'", "'\\''")}'`);
  return make(
    "details",
    { id: "command" },
    make("summary", {}, "Plan the same on the command line"),
    hint(`Put the settings and the list${hasEarlier ? ", and the earlier plan," : ""} in one folder, and run:`),
    make("pre", {}, `paretosched solve ${quoted(name)} --settings ${quoted(fileName("settings"))} --out plans.html`),
    buttonRow(
      button("Download the list", () => saveFile("list", name)),
      hasEarlier && button("Download the earlier plan", () => saveFile("earlier", EARLIER_NAME)),
    ),
  );
}
