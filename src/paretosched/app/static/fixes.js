// Fixed jobs: from a row of the plan, a machine and a time to the option "fix", and back.

import { clock, content, stepsPerUnit, work } from "../page/content.js";
import { barsByJob } from "../page/orders.js";
import { offShift } from "../page/stops.js";
import { dateText, machineName, machineTitle, stepsOn, stepsText, wallAt } from "../page/times.js";
import { machineLabel } from "./calendar-forms.js";
import { chips, toInput } from "./controls.js";
import { isOutOfDate } from "./plans-screen.js";
import { listOption, session, setOptions } from "./session.js";

/** Return the name of a row, and which it is among those of that name if there are several. */
function jobKey(job) {
  const { rows } = session.plans;
  const name = rows[job];
  if (rows.indexOf(name) === rows.lastIndexOf(name)) return { job: name };
  return { job: name, nth: rows.slice(0, job + 1).filter((each) => each === name).length };
}

const isSameJob = (one, other) => one.job === other.job && (one.nth ?? 1) === (other.nth ?? 1);
const jobTitle = ({ job, nth }) => (nth ? `${job} (${nth})` : job);

/** Return the row of the plan that a fix is about, or -1. */
function rowOfFix({ job, nth = 1 }) {
  let row = -1;
  for (let left = nth; left > 0; left--) if ((row = session.plans.rows.indexOf(job, row + 1)) < 0) break;
  return row;
}

/** Return a time of the plan as an option writes it. */
export function timeText(steps) {
  if (clock) return dateText(wallAt(steps), wallAt(steps) % 60);
  const number = stepsText(steps).replace(".", session.options.decimal === "comma" ? "," : ".");
  return session.plans.unit ? `${number} ${session.plans.unit}` : number;
}

/** Return the steps of such a text, or NaN for one in another form. */
export function stepsOfText(text) {
  if (clock) return stepsOn(Date.parse(`${toInput(text)}Z`) / 1000);
  const [number, unit = null] = text.split(" ");
  return unit === session.plans.unit ? Number(number.replace(",", ".")) * stepsPerUnit : NaN;
}

/** Return how long a bar's job takes on a machine, counted from 1, or null if it cannot run there. */
export const lengthOn = (bar, machine) =>
  session.plans.lengths ? session.plans.lengths[bar.job][machine - 1] : bar.length;

/** Return what plainly keeps a job from starting there and then, or an empty text. The search finds the rest. */
export function obstacle(bar, machine, start) {
  const [name, length] = [machineTitle(machine), lengthOn(bar, machine)];
  if (content.earlier?.done.includes(bar.job)) return "This job is finished.";
  if (length === null) return `This job cannot run on ${name}.`;
  if (session.state.hasEarlier && start < stepsOfText(session.options.now ?? "")) return "That time has passed.";
  if (start < (work.machines?.ready[machine - 1] ?? 0)) return `${name} is not ready by then.`;
  if (offShift(machine, start, start + 1).some(([from, to]) => from <= start && start < to)) {
    return `${name} is off shift then.`;
  }
  const downtime = [...work.downtime, ...(work.machines?.downtime[machine - 1] ?? [])];
  const isDown = !isOutOfDate() && downtime.some(([from, to]) => from < start + length && start < to);
  return isDown ? `${name} is down for part of that time.` : "";
}

export function fixJob(job, machine, start) {
  const fix = { ...jobKey(job), machine: machineName(machine), start };
  setOptions({ fix: [...listOption("fix").filter((other) => !isSameJob(other, fix)), fix] });
}

/** Return the list of fixed jobs, each with a button that frees it. */
export function fixedJobs(id) {
  const fixes = listOption("fix");
  const texts = fixes.map((fix) => `${jobTitle(fix)} on ${machineLabel(String(fix.machine))} at ${fix.start}`);
  return chips(id, texts, (at) => setOptions({ fix: fixes.filter((_, other) => other !== at) }), "Free");
}

/** Return the bars that the fixes call for, as far as a plan does not have them already. */
export function fixesToCome(plan) {
  const bars = barsByJob(plan);
  return listOption("fix").flatMap((fix) => {
    const [bar, start] = [bars[rowOfFix(fix)], stepsOfText(String(fix.start))];
    const machine = session.plans.machines.indexOf(fix.machine) + 1;
    const lane = plan.machines.indexOf(machine);
    const isThere = bar?.machine === machine && Math.abs(bar.start - start) < 0.5;
    if (!bar || lane < 0 || Number.isNaN(start) || isThere) return [];
    return { from: bar, lane, start, end: start + (lengthOn(bar, machine) ?? bar.length) };
  });
}
