// Due dates on the Gantt chart. Each stands at the last end that is on time, so a delivery time comes off it.

import { svg } from "./common.js";
import { hasSteps, orderOf, work } from "./content.js";
import { LINE_HEIGHT } from "./labels.js";

const PIXELS_FOR_A_DUE_DATE = 10;
const MOST_DELAYS_DRAWN = 12;

/** Return where a job is due, if it has a due date in view. */
function dueInView(chart, job) {
  const due = work.lastEnd?.[job] ?? null;
  return due !== null && due >= chart.view[0] && due <= chart.view[1] ? due : null;
}

/** Return a wedge below the lane for each due date. A missed one is red, and if they are few, tied to its job's end. */
export function dueMarks(chart) {
  if (!work.lastEnd || chart.laneHeight < 2 * LINE_HEIGHT) return null;
  const bars = chart.plan.bars.filter((bar) => dueInView(chart, bar.job) !== null);
  if (!bars.length) return null;
  const size = Math.min(0.12 * chart.laneHeight + 2, 7);
  const foot = (bar) => `M${Math.round(chart.x(work.lastEnd[bar.job]))} ${chart.box(bar)[3].toFixed(1)}`;
  const wedges = (some) => [...new Set(some.map(foot))].map((place) => `${place}l4 ${size}h-8z`);
  const late = bars.filter((bar) => bar.lateBy);
  const [met, missed] = [wedges(bars.filter((bar) => !bar.lateBy)), wedges(late)];
  const room = (chart.plan.machines.length * (chart.right - chart.left)) / PIXELS_FOR_A_DUE_DATE;
  if (met.length + missed.length > room) {
    chart.legend.set("Zoom in to see the due dates", { hidden: "" });
    return null;
  }
  const title = work.delivery ? "Due date less delivery time" : "Due date";
  if (met.length) chart.legend.set(title, { class: "due" });
  if (missed.length) chart.legend.set(met.length ? "Missed" : `${title}, missed`, { class: "due missed" });
  const delay = (bar) => `${foot(bar)}v${size}H${chart.x(bar.end)}v${-size}`;
  return [
    svg("path", { class: "due", d: met.join("") }),
    svg("path", { class: "due missed", d: missed.join("") }),
    svg("path", { class: "delay", d: late.length > MOST_DELAYS_DRAWN ? "" : late.map(delay).join("") }),
  ];
}

/** Return a line across the chart where a bar's order is due. */
export function dueLine(chart, bar) {
  const job = hasSteps ? work.orders.rows[orderOf[bar.job]].at(-1) : bar.job;
  const due = dueInView(chart, job);
  if (due === null) return null;
  const x = chart.x(due);
  const onTheLeft = x > chart.right - 40;
  const place = { x: onTheLeft ? x - 4 : x + 4, y: 10, "text-anchor": onTheLeft ? "end" : "start" };
  return svg("g", { class: "due-line" }, svg("path", { d: `M${x} 0V${chart.bottom}` }), svg("text", place, "due"));
}
