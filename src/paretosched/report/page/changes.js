// Which orders change between the chosen plan and another: another point's, the present plan or the earlier one.

import { andMore, byId, capitalized, clipped, counted, grouped, html, replace } from "./common.js";
import { content, jobNames, nouns, words, work } from "./content.js";
import { barsByJob, stepLabel } from "./orders.js";
import { briefDate, briefText, columnTitle, machineName, stepsText, unpack } from "./times.js";

const NAMES_IN_A_LINE = 8;

export const rowName = (job) => `${jobNames[job]} ${stepLabel(job)}`.trim();
const arrow = (before, now) => (before === now ? now : `${before} → ${now}`);

/** Compare two plans of the same table. Return a few lines, and a table of the orders that differ, the furthest first. */
function changedOrders(plan, other) {
  const [now, before] = [barsByJob(plan), barsByJob(other)];
  const orders = work.orders?.rows ?? now.map((_, job) => [job]);
  const changes = orders.map((rows) => {
    const [bar, old] = [now[rows.at(-1)], before[rows.at(-1)]];
    const elsewhere = rows.filter((job) => now[job].length && now[job].machine !== before[job].machine);
    const kinds = [
      bar.lateBy && !old.lateBy && "now late",
      old.lateBy && !bar.lateBy && "no longer late",
      elsewhere.length && "on another machine",
      bar.end > old.end && "later",
      bar.end < old.end && "earlier",
    ].filter(Boolean);
    return { bar, old, elsewhere, kinds };
  });
  const shift = ({ bar, old }) => Math.abs(bar.end - old.end);
  changes.sort((one, other) => shift(other) - shift(one));
  const kinds = ["now late", "no longer late", "on another machine", "later", "earlier"];
  const groups = kinds.map((kind) => changes.filter((change) => change.kinds.includes(kind)));
  const lines = groups.flatMap((group, place) => {
    const names = group.slice(0, NAMES_IN_A_LINE).map(({ bar }) => clipped(jobNames[bar.job], 40));
    const rest = group.length > names.length ? ` ${andMore(group.length - names.length)}` : "";
    return group.length ? `${counted(group.length, nouns.job)} ${kinds[place]}: ${names.join(", ")}${rest}.` : [];
  });
  const endOf = (whole, bar) => briefText(whole.columns.find((column) => column.field === "end"), bar);
  const delay = (bar) => (bar.lateBy ? grouped(stepsText(bar.lateBy)) : "on time");
  const machines = (job) => arrow(machineName(before[job].machine), machineName(now[job].machine));
  const titles = [capitalized(nouns.job), "Change", "Machine", "End"];
  if (work.lastEnd) titles.push(columnTitle({ field: "late_by" }));
  return {
    lines: lines.length ? lines : [`Every ${nouns.job} ends when it did, and stays on its machine.`],
    noun: nouns.job,
    titles,
    rows: [...new Set(groups.flat())],
    cells: ({ bar, old, elsewhere, kinds }) => [
      jobNames[bar.job],
      kinds.join(", "),
      elsewhere.map(machines).join(", "),
      arrow(endOf(other, old), endOf(plan, bar)),
      bar.lateBy || old.lateBy ? arrow(delay(old), delay(bar)) : "",
    ],
  };
}

/** Return the same for the earlier plan, which may have had other rows. */
function movedRows(plan, { lines, letters }) {
  const { start, isDate, machine, finished, removed } = content.earlier;
  const kinds = { n: "new", m: "on another machine", t: "at another time" };
  const moved = Object.entries(kinds).flatMap(([letter, kind]) =>
    plan.bars.filter((bar) => letters[bar.job] === letter).map((bar) => ({ bar, kind })),
  );
  const gone = Object.entries({ finished, removed }).flatMap(([kind, names]) => names.map((name) => ({ name, kind })));
  const starts = plan.columns.find((column) => column.field === "start");
  const cells = ({ bar, name, kind }) => {
    if (!bar) return [name, kind, "", ""];
    const [place, time] = [machineName(bar.machine), briefText(starts, bar)];
    const before = isDate ? briefDate(start[bar.job]) : grouped(start[bar.job]);
    return [rowName(bar.job), kind, arrow(machine[bar.job] ?? place, place), arrow(before || time, time)];
  };
  const titles = [capitalized(nouns.row), "Change", "Machine", "Start"];
  return { lines, noun: nouns.row, titles, rows: [...moved, ...gone], cells };
}

export class Changes {
  static ROWS = 100;

  constructor(gantt) {
    this.gantt = gantt;
    this.limit = Changes.ROWS;
    this.part = (selector) => byId("changed").querySelector(selector);
    const planned = content.points.filter((point) => point.plan);
    const others = [
      content.earlier && ["earlier", "the earlier plan"],
      planned.length > 1 && ["neighbour", `the neighbouring ${words.point}`],
      content.present?.plan && ["present", "the present plan"],
      ...(planned.length > 1 ? planned.map(({ number }) => [number, `${words.point} ${grouped(number)}`]) : []),
    ];
    replace(byId("other"), others.filter(Boolean).map(([value, text]) => html("option", { value }, text)));
    byId("other").addEventListener("change", () => this.compare());
    byId("changed").addEventListener("toggle", () => this.draw());
    this.part(".more").addEventListener("click", () => {
      this.limit *= 4;
      this.draw();
    });
  }

  show(point, plan) {
    this.point = point;
    this.plan = plan;
    byId("changes").hidden = !byId("other").length;
    if (byId("other").length) this.compare();
  }

  /** The neighbour is the point before this one, or for the first the one after it. */
  compare() {
    const planned = content.points.filter((point) => point.plan);
    const neighbour = planned[planned.indexOf(this.point) - 1] ?? planned[1];
    const option = byId("other").querySelector("[value=neighbour]");
    if (option) option.textContent = `the neighbour, ${words.point} ${grouped(neighbour.number)}`;
    const choice = byId("other").value;
    byId("changes").classList.toggle("screen", choice === "neighbour");
    const numbered = planned.find(({ number }) => String(number) === choice);
    const other = numbered ?? { neighbour, present: content.present }[choice];
    this.found = other ? changedOrders(this.plan, unpack(other.plan)) : movedRows(this.plan, this.point.moves);
    const lines = other === this.point ? ["This is that plan. Choose another on the curve."] : this.found.lines;
    replace(byId("change-lines"), lines.map((line) => html("li", {}, line)));
    byId("changed").hidden = !this.found.rows.length;
    this.part("summary").textContent = `List ${counted(this.found.rows.length, this.found.noun)}`;
    this.draw();
  }

  draw() {
    const { titles, rows, cells } = this.found;
    const shown = byId("changed").open ? rows.slice(0, this.limit) : [];
    const line = (row) => {
      const texts = cells(row);
      const made = titles.map((title, place) => html("td", { class: "text", "data-title": title }, texts[place]));
      const node = html("tr", row.bar?.lateBy ? { class: "late" } : {}, made);
      if (row.bar) node.addEventListener("click", () => getSelection().isCollapsed && this.gantt.reveal(row.bar));
      return node;
    };
    replace(this.part("thead"), html("tr", {}, titles.map((title) => html("th", { scope: "col" }, title))));
    replace(this.part("tbody"), shown.map(line));
    this.part(".more").hidden = shown.length === rows.length;
  }
}
