// Times are whole steps of working time. This turns them into text, and into dates where there is a calendar.

import { capitalized, clipped, grouped, rank, roundTicks } from "./common.js";
import { clock, nouns, stepsPerUnit, work } from "./content.js";
import { isLastStep } from "./orders.js";

const DAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"];
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

export function stepsText(steps) {
  if (!work.decimals) return String(steps);
  const digits = String(steps).padStart(work.decimals + 1, "0");
  return `${digits.slice(0, -work.decimals)}.${digits.slice(-work.decimals)}`.replace(/\.?0*$/, "");
}

export const machineName = (machine) => work.machines?.names[machine - 1] ?? String(machine);
export const isNumbered = (machine) => machineName(machine) === String(machine);
export const machineTitle = (machine) => (isNumbered(machine) ? `Machine ${machine}` : machineName(machine));

export const stepsAt = (worked) => (worked / clock.secondsPerUnit) * stepsPerUnit;

function workedAt(steps) {
  const exact = (steps / stepsPerUnit) * clock.secondsPerUnit;
  return exact % 2 === 0.5 ? Math.floor(exact) : Math.round(exact); // Halves go to even, as in NumPy.
}

/** Return the seconds on the wall clock. An ending at a pause stands before the pause. */
export function wallAt(steps, ending) {
  const worked = workedAt(steps);
  const stretch = Math.max(rank(clock.worked, worked) - 1, 0);
  if (ending && worked === clock.worked[stretch]) return clock.wallBefore[stretch];
  return clock.wall[stretch] + worked - clock.worked[stretch];
}

/** Return the steps at a moment of the wall clock. A moment in a pause gives the pause's place. */
export function stepsOn(wall) {
  const stretch = Math.max(rank(clock.wall, wall) - 1, 0);
  const worked = clock.worked[stretch] + Math.max(wall - clock.wall[stretch], 0);
  return stepsAt(Math.min(worked, clock.worked[stretch + 1] ?? Infinity));
}

export const dateText = (wall, seconds) => new Date(wall * 1000).toISOString().slice(0, seconds ? 19 : 16).replace("T", " ");

/** Put the day of the week before a date's text. */
export const withWeekday = (text) => `${DAYS[new Date(`${text.slice(0, 10)}T00:00Z`).getUTCDay()] ?? ""} ${text}`.trim();

const dayText = (date) => `${DAYS[date.getUTCDay()]} ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}`;

/** Shorten a date's text for a table with many. It never wraps within the day, and leaves out the year of time 0. */
export function briefDate(text) {
  const date = new Date(`${text.slice(0, 10)}T00:00Z`);
  if (Number.isNaN(date.getTime())) return text;
  const year = clock && text.slice(0, 4) === dateText(clock.wall[0]).slice(0, 4) ? "" : ` ${text.slice(0, 4)}`;
  return `${dayText(date).replaceAll(" ", "\u00a0")}${year} ${text.slice(11)}`.trim();
}

/** Return the ticks of a time axis between two steps, about `count` of them. */
export function timeTicks(first, last, count) {
  if (!clock) {
    const ticks = roundTicks(first / stepsPerUnit, last / stepsPerUnit, count, 1 / stepsPerUnit);
    return ticks.map((tick) => ({ ...tick, value: tick.value * stepsPerUnit }));
  }
  const [begin, end] = [wallAt(first), wallAt(last)];
  const room = ((last - first) / stepsPerUnit / count) * clock.secondsPerUnit;
  const week = clock.tickSeconds.at(-1);
  const step = clock.tickSeconds.find((each) => each >= room) ?? Math.ceil((end - begin) / count / week) * week;
  const ticks = [];
  for (let wall = Math.floor((begin - clock.monday) / step) * step + clock.monday; wall <= end; wall += step) {
    const value = stepsOn(wall);
    if (value < first || value >= last) continue;
    const date = new Date(wallAt(value) * 1000);
    const day = dayText(date);
    const detail = step >= week ? String(date.getUTCFullYear()) : dateText(wallAt(value), step < 60).slice(11);
    const isCrowded = () => ticks.length && value - ticks.at(-1).value < stepsAt(0.75 * room);
    const [before, previous] = [-2, -1].map((place) => ticks.at(place)?.lines[0]);
    if (isCrowded() && before === previous && previous !== day) ticks.pop(); // A day's first tick wins.
    if (!isCrowded()) ticks.push({ value, lines: [day, detail] });
  }
  return ticks;
}

/** Return a plan's jobs by machine and time. `changeover` and `length` leave out the time that a machine is off shift. */
export function unpack(packed) {
  const bars = [];
  packed.machines.forEach((machine, lane) => {
    let end = 0;
    for (let left = packed.counts[lane]; left > 0; left--) {
      const at = bars.length;
      const job = packed.jobs[at];
      const changeover = packed.changeover?.[at] ?? 0;
      const length = work.shortest[job] + (packed.aboveShortest?.[at] ?? 0);
      const changeoverStart = end + packed.idle[at];
      const start = changeoverStart + changeover + (packed.changeoverPause?.[at] ?? 0);
      end = start + length + (packed.pause?.[at] ?? 0);
      const lateBy = Math.max(end - (work.lastEnd?.[job] ?? end), 0);
      bars.push({ job, lane, machine, changeoverStart, changeover, start, end, length, lateBy });
    }
  });
  return { machines: packed.machines, bars, columns: columnsOf(work.columns, bars, (bar) => bar.job) };
}

/** Return the columns of a table of bars or of whole orders. Each has `text(bar)`, and `key(bar)` to sort by. */
export function columnsOf(columns, bars, placeOf) {
  const stepsColumn = (stepsOf) => ({ kind: "number", key: stepsOf, text: (bar) => stepsText(stepsOf(bar)) });
  const timeColumn = (stepsOf, ending) => {
    if (!clock) return stepsColumn(stepsOf);
    const key = (bar) => wallAt(stepsOf(bar), ending && workedAt(stepsOf(bar)) > workedAt(bar.start));
    const seconds = bars.some((bar) => key(bar) % 60);
    return { key, text: (bar) => dateText(key(bar), seconds) };
  };
  const varying = {
    machine: () => {
      const text = (bar) => machineName(bar.machine);
      return { text, key: work.machines ? text : (bar) => bar.machine };
    },
    changeover_start: () => {
      const column = timeColumn((bar) => bar.changeoverStart, false);
      return { ...column, text: (bar) => (bar.changeover ? column.text(bar) : "") };
    },
    changeover: () => stepsColumn((bar) => bar.changeover),
    processing: () => stepsColumn((bar) => bar.length),
    start: () => timeColumn((bar) => bar.start, false),
    end: () => timeColumn((bar) => bar.end, true),
    delivered: () => {
      const column = timeColumn((bar) => bar.end + work.delivery[bar.job], true);
      return { ...column, text: (bar) => (isLastStep(bar.job) ? column.text(bar) : "") };
    },
    route: () => {
      const text = (order) => order.bars.flatMap((bar) => (bar.length ? machineName(bar.machine) : [])).join(" > ");
      return { text, key: text };
    },
    late_by: () => ({
      key: (bar) => bar.lateBy,
      text: (bar) => (work.lastEnd[bar.job] === null ? "" : stepsText(bar.lateBy)),
    }),
  };
  return columns.map(({ cells, shown, ...column }) => {
    if (!cells) return { ...column, ...varying[column.field]() };
    const text = (bar) => cells[placeOf(bar)];
    if (shown) column.shownText = (bar) => shown[placeOf(bar)];
    return { ...column, text, key: column.kind === "number" ? (bar) => Number(text(bar)) : text };
  });
}

export function columnTitle({ field, header }) {
  if (field === "carried") return clipped(header, 60);
  const title = capitalized(field === "job" ? nouns.job : field.replace("_", " "));
  const isLength = ["changeover", "processing", "wait", "late_by"].includes(field);
  return isLength && work.unit ? `${title} (${work.unit})` : title;
}

/** The end of a whole day is that day for people, and a moment in a download. */
const shownText = (column, bar) => (column.shownText ?? column.text)(bar);

/** Return a cell as people read it. */
export function cellText(column, bar) {
  const text = shownText(column, bar);
  if (["changeover", "late_by"].includes(column.field) && text === "0") return "";
  if (column.field === "step") return text;
  return column.kind === "date" ? withWeekday(text) : column.kind === "number" ? grouped(text) : text;
}

/** Return a cell for a table with little room. */
export const briefText = (column, bar) => (column.kind === "date" ? briefDate(shownText(column, bar)) : cellText(column, bar));
