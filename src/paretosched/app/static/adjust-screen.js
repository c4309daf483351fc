// Step 5: fixing jobs, taking a machine down, going on from a later time, and what has moved.

import { byId } from "../page/common.js";
import { clock } from "../page/content.js";
import { barsByJob } from "../page/orders.js";
import { downtimeForm, entries, machineLabel, planMoment } from "./calendar-forms.js";
import { shownGantt } from "./charts.js";
import {
  buttonRow, card, chips, dropDown, fileButton, fromInput, hint, labelled, lineForm, momentInput, toInput,
} from "./controls.js";
import { make } from "./elements.js";
import { fixedJobs, fixJob, obstacle, stepsOfText, timeText } from "./fixes.js";
import { faultBoxes, warningBoxes } from "./messages.js";
import { showNotice } from "./notice.js";
import { failureBox, isOutOfDate, noPlansScreen, outOfDateBox, statementLine } from "./plans-screen.js";
import { searchButton, startSearch } from "./search.js";
import { bytesOf } from "./server.js";
import { inTurn, listOption, loadView, saveOptions, send, session } from "./session.js";
import { nextButton } from "./steps.js";

/** A list that was chosen for later, and waits for the time to be given. */
let nextList = null;

export function adjustScreen() {
  const title = "Adjust the plan";
  if (!session.plans) return noPlansScreen(title);
  const isChanged = isOutOfDate();
  const ofAdjusting = session.view.warnings.filter(({ asks }) => session.state.hasEarlier || asks.includes("fix"));
  return {
    title,
    lead: "Drag a job to another machine or time to fix it there, or use the forms below. Then plan again.",
    actions: [
      isChanged && searchButton("Plan again", "adjust"),
      nextButton("Next: hand out", "files", { class: !isChanged && "primary" }),
    ],
    above: [faultBoxes(), failureBox(), pendingLine() || statementLine()],
    below: [
      make("div", { id: "adjusting", class: "columns" }, fixCard(), breakdownCard(), laterCard()),
      warningBoxes(ofAdjusting.filter(({ rows, column }) => !rows.length && column === null)),
    ],
    charts: "adjust",
    onFile: chooseNextList,
  };
}

const pendingLine = () => outOfDateBox("The chart does not have your last changes yet. Plan again to see what moves.");

function fixCard() {
  const { rows, machines, content: shown } = session.plans;
  const seen = new Map();
  const jobs = rows.map((name, job) => {
    seen.set(name, (seen.get(name) ?? 0) + 1);
    return [job, seen.get(name) > 1 ? `${name} (${seen.get(name)})` : name];
  });
  const barOf = (job) => barsByJob(shownGantt().plan)[job];
  const onchange = ({ target }) => target.value && chooseJob(barOf(target.value));
  const add = ({ job, machine, start }) => {
    const steps = stepsOfText(fromInput(start));
    const reason = obstacle(barOf(job), Number(machine), steps);
    if (reason) showNotice(reason, { kind: "warning" });
    else fixJob(Number(job), Number(machine), fromInput(start));
  };
  const named = machines.map((name, at) => [at + 1, machineLabel(name)]);
  const form = lineForm(
    "fix-form",
    "Fix it there",
    add,
    labelled("Job", dropDown({ id: "fix-job", name: "job", required: true, onchange }, [["", "Choose…"], ...jobs])),
    labelled("On", dropDown({ id: "fix-machine", name: "machine" }, named)),
    labelled("Starts", momentInput({ id: "fix-start", name: "start", required: true }, shown.work.clock)),
  );
  return card("fixing", "Fix a job", fixedJobs("fixed"), form);
}

/** Put a job into the form, with the machine and the start that it has or is to have. */
export function chooseJob(bar, { machine, start } = bar) {
  byId("fix-job").value = bar.job;
  byId("fix-machine").value = machine;
  byId("fix-start").value = toInput(clock ? timeText(start).slice(0, 16) : timeText(start));
  shownGantt().highlight(bar);
}

const breakdownCard = () => card("breakdown", "Take a machine down", entries("downtime"), downtimeForm());

function chooseNextList(file) {
  nextList = { file, id: session.state.id };
  session.onChange();
  byId("later-now").focus();
}

function laterCard() {
  const file = nextList?.id === session.state.id && nextList.file;
  const { now, freeze } = session.options;
  const kept = `Work up to ${now}${freeze ? `, and the next ${freeze},` : ""} stays as it was planned.`;
  const afresh = () => inTurn(() => send("DELETE", "earlier").then(loadView));
  const form = lineForm(
    "later-form",
    "Plan on from then",
    (given) => goOn(given, file),
    labelled("It is now", planMoment("later-now", "now", now)),
    labelled("Also keep the next", make("input", { id: "later-freeze", name: "freeze", size: 8, placeholder: "4 h" })),
  );
  return card(
    "later",
    "Tomorrow's list",
    chips("kept", session.state.hasEarlier ? [kept] : [], afresh, "Start afresh"),
    hint("Finished and running work stays. The rest is planned again, with a new list or this one."),
    buttonRow(
      fileButton("next-list", "Choose the new list", chooseNextList),
      make("span", { id: "next-name", class: "quiet" }, file ? file.name : "or drop it here"),
    ),
    form,
  );
}

/** Fixes before now are dropped: those jobs have begun, and stay for that reason. */
function goOn({ now, freeze }, file) {
  const isAhead = (fix) => !(stepsOfText(String(fix.start)) < stepsOfText(fromInput(now)));
  const fix = listOption("fix").filter(isAhead);
  inTurn(async () => {
    const bytes = file ? await bytesOf(file, session.home.limits.upload) : undefined;
    const query = { found: session.plans.id, now: fromInput(now), freeze: freeze.trim(), name: file?.name ?? "" };
    await send("PUT", "earlier", query, bytes);
    const { said } = session.state;
    nextList = null;
    await saveOptions({ fix });
    scrollTo(0, 0);
    if (session.view.problem) await startSearch();
    if (said.length) showNotice(said.join(" "), { kind: "warning" });
  });
}
