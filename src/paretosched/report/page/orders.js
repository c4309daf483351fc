// Following an order: its steps across the machines, what it waits for and what waits for it.
// A job with no steps is an order of one step.

import { rectangle, veil } from "./bars.js";
import { andMore, byId, clipped, grouped, html, replace, svg, unitAfter } from "./common.js";
import { cellsOf, hasSteps, nouns, orderOf, stepCells, work } from "./content.js";
import { dueLine } from "./due.js";
import { briefText, cellText, columnsOf, columnTitle, machineName, stepsText } from "./times.js";

export const isLastStep = (job) => !hasSteps || work.orders.rows[orderOf[job]].at(-1) === job;
export const stepLabel = (job) => (stepCells?.[job] ? `#${stepCells[job]}` : "");
const orderName = (order) => work.columns[0].cells[work.orders.rows[order][0]];

export function barsByJob(plan) {
  const bars = new Array(plan.bars.length);
  for (const bar of plan.bars) bars[bar.job] = bar;
  return bars;
}

/** The chosen order, which stays chosen from one plan to the next. */
export class Trail {
  static MOST_LISTED = 24;

  /** `follow` chooses an order and brings it into view. `signal` ends the listening for keys. */
  constructor(follow, signal) {
    this.follow = follow;
    this.order = null;
    this.listeners = [() => this.describe()];
    byId("trail").hidden = false;
    addEventListener("keydown", (event) => event.key === "Escape" && this.order !== null && this.choose(null), { signal });
  }

  /** Gather a plan's bars into orders. Each has the fields of a bar, from its first step's start to its last's end. */
  show(plan) {
    this.plan = plan;
    this.barOf = barsByJob(plan);
    this.orders = work.orders.rows.map((rows) => {
      const bars = rows.map((job) => this.barOf[job]);
      const { job, end, lateBy } = bars.at(-1);
      const length = bars.reduce((sum, bar) => sum + bar.length, 0);
      return { job, start: bars[0].start, end, length, lateBy, bars };
    });
    this.columns = hasSteps ? columnsOf(work.orders.columns, this.orders, ({ job }) => orderOf[job]) : plan.columns;
    this.describe();
  }

  barsOf(order) {
    return this.orders[order].bars;
  }

  choose(order) {
    this.order = order;
    for (const listener of this.listeners) listener();
  }

  /** Return the links into the chosen order (side 1) or out of it (side 0), and the orders at their other ends. */
  links(side) {
    const links = work.orders.links.filter((link) => orderOf[link[side]] === this.order);
    return { links, others: [...new Set(links.map((link) => orderOf[link[1 - side]]))] };
  }

  /** Return a veil over the chart with holes for the chosen order and those linked to it, their outlines and arrows. */
  shapes(chart) {
    if (this.order === null) return null;
    const [into, out] = [this.links(1), this.links(0)];
    const own = this.barsOf(this.order);
    const linked = [...new Set([...into.others, ...out.others])].flatMap((order) => this.barsOf(order));
    const boxes = (bars) =>
      bars
        .filter((bar) => chart.shows(bar))
        .map((bar) => rectangle(...chart.box(bar)))
        .join("");
    return [
      veil(chart, [...own, ...linked]),
      dueLine(chart, own.at(-1)),
      svg("path", { class: "linked", d: boxes(linked) }),
      svg("path", { class: "followed", d: boxes(own) }),
      ...arrows(chart, "within", own.slice(1).map((bar, place) => [own[place], bar])),
      ...arrows(chart, "between", [...into.links, ...out.links].map((link) => link.map((job) => this.barOf[job]))),
    ];
  }

  /** Say below the chart how the chosen order fares, or else how to choose one. */
  describe() {
    const node = byId("trail");
    const hadFocus = node.contains(document.activeElement);
    node.classList.toggle("screen", this.order === null);
    if (this.order === null) {
      const hint = `To follow ${nouns.a_job}, click a bar or a row. On the chart, ↑ and ↓ go through them.`;
      replace(node, html("p", { class: "quiet" }, hint));
    } else {
      const links = [this.buttons("Waits for", this.links(1).others), this.buttons("Needed by", this.links(0).others)];
      replace(node, this.heading(), this.steps(), links);
    }
    if (hadFocus) byId("gantt").focus({ preventScroll: true });
  }

  heading() {
    const order = this.orders[this.order];
    const carried = this.columns.filter((column) => column.field === "carried").slice(0, 2);
    const dates = this.columns.filter((column) => ["end", "delivered", "due"].includes(column.field));
    const row = hasSteps ? order : order.bars[0];
    const facts = [...carried, ...dates]
      .filter((column) => cellText(column, row))
      .map((column) => ` · ${columnTitle(column)}: ${clipped(cellText(column, row), 60)}`);
    const lateBy = stepsText(order.lateBy);
    const late = order.lateBy && [" · ", html("span", { class: "late" }, `Late by ${grouped(lateBy)}${unitAfter(lateBy, work.unit)}`)];
    const clear = html("button", { class: "screen", title: "Or press Escape" }, "Show all");
    clear.addEventListener("click", () => this.choose(null));
    const name = html("b", {}, clipped(orderName(this.order), 200));
    return html("div", { class: "bar" }, html("p", {}, name, facts, late), clear);
  }

  steps() {
    const bars = this.barsOf(this.order);
    const [start, end] = ["start", "end"].map((field) => this.plan.columns.find((column) => column.field === field));
    const items = bars.slice(0, Trail.MOST_LISTED).map((bar) => {
      const place = `${stepLabel(bar.job)} ${bar.length ? clipped(machineName(bar.machine), 60) : ""}`.trim();
      const wait = cellsOf("wait")?.[bar.job];
      const then = wait && `, then a wait of ${grouped(wait)}${unitAfter(wait, work.unit)}`;
      return html("li", {}, html("b", {}, place), ` ${briefText(start, bar)} to ${briefText(end, bar)}`, then);
    });
    return html("ol", {}, items, bars.length > items.length && html("li", {}, andMore(bars.length - items.length)));
  }

  buttons(title, orders) {
    if (!orders.length) return null;
    const buttons = orders.slice(0, Trail.MOST_LISTED).map((order) => {
      const button = html("button", {}, clipped(orderName(order), 40));
      button.addEventListener("click", () => this.follow(order));
      return button;
    });
    const rest = orders.length > buttons.length && andMore(orders.length - buttons.length);
    return html("p", { class: "buttons" }, `${title}:`, buttons, rest);
  }
}

/** Return arrows from the end of one bar to the start of another, for each pair. Between lanes they join the edges. */
function arrows(chart, kind, pairs) {
  const lines = [];
  const heads = [];
  for (const [from, to] of pairs) {
    if (from.end > chart.view[1] || to.start < chart.view[0]) continue;
    const [, x0, top0, bottom0] = chart.box(from);
    const [x1, , top1, bottom1] = chart.box(to);
    const level = (top0 + bottom0) / 2;
    const [y0, y1] = from.lane === to.lane ? [level, level] : from.lane < to.lane ? [bottom0, top1] : [top0, bottom1];
    const length = Math.hypot(x1 - x0, y1 - y0);
    if (length < 1) continue;
    lines.push(`M${x0} ${y0}L${x1} ${y1}`);
    const [dx, dy] = [(x1 - x0) / length, (y1 - y0) / length];
    const corner = (side) => `L${x1 - 7 * dx + side * dy} ${y1 - 7 * dy - side * dx}`;
    if (to.start <= chart.view[1]) heads.push(`M${x1} ${y1}${corner(3.5)}${corner(-3.5)}z`);
  }
  return [svg("path", { class: `arrows ${kind}`, d: lines.join("") }), svg("path", { class: "heads", d: heads.join("") })];
}
