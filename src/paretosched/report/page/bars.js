// The work on the Gantt chart. Bars of one colour form one path, so thousands of jobs make only a few elements.
// Each function takes the chart, adds to its legend, and returns shapes.

import { capitalized, svg } from "./common.js";
import { cellsOf, hasSteps, nouns, work } from "./content.js";

export const rectangle = (left, right, top, bottom) =>
  `M${left.toFixed(1)} ${top.toFixed(1)}H${right.toFixed(1)}V${bottom.toFixed(1)}H${left.toFixed(1)}z`;

export function jobShapes(chart, visible) {
  const real = visible.filter((bar) => bar.end > bar.start);
  const late = real.filter((bar) => bar.lateBy);
  const shapes = work.groups.map((_, place) => {
    const members = real.filter((bar) => (work.group ? work.group[bar.job] === place : !bar.lateBy));
    return svg("path", { fill: work.fills[place], d: joined(chart, members, 1) });
  });
  if (chart.plan.bars.some((bar) => bar.lateBy)) {
    const label = hasSteps ? "Ends a late order" : "Late";
    chart.legend.set(label, { class: "late", style: work.group ? "" : "background: var(--late-fill)" });
    if (!work.group) shapes.push(svg("path", { fill: "var(--late-fill)", d: joined(chart, late, 1) }));
    const stripe = Math.min(5 / (0.76 * chart.laneHeight), work.isShop ? 0.22 : 0.4);
    shapes.push(svg("path", { class: "late", fill: "var(--late)", d: joined(chart, late, stripe) }));
  }
  const wide = real.map((bar) => chart.box(bar)).filter(([left, right]) => right - left >= 4 && chart.laneHeight >= 6);
  shapes.push(svg("path", { class: "edge", d: wide.map((box) => rectangle(...box)).join("") }));
  for (const [isLate, colour] of [[false, "var(--edge)"], [true, "var(--late)"]]) {
    const instants = visible.filter((bar) => bar.end === bar.start && bar.lateBy > 0 === isLate);
    const marks = new Set(instants.map((bar) => `M${Math.round(chart.x(bar.end))} ${chart.box(bar)[2]}l-5 -9h10z`));
    if (marks.size) chart.legend.set(`${capitalized(nouns.row)} of length 0`, { class: "instant" });
    shapes.push(svg("path", { fill: colour, d: Array.from(marks).join("") }));
  }
  return shapes;
}

/** Return the changeovers: dark, half as high as a bar, and each directly before its job. */
export function changeoverShapes(chart, visible) {
  const blocks = visible.filter((bar) => bar.changeover && bar.start > chart.view[0]);
  if (!blocks.length) return null;
  chart.legend.set("Changeover", { class: "changeover" });
  const shape = (bar) => {
    const [right, , top, bottom] = chart.box(bar);
    return rectangle(chart.x(bar.changeoverStart), right, top + (bottom - top) / 4, bottom - (bottom - top) / 4);
  };
  return svg("path", { class: "changeover", fill: "var(--changeover)", d: blocks.map(shape).join("") });
}

/** Return a pin at the start of each job that has to start there. */
export function fixedStartPins(chart, visible) {
  const fixed = cellsOf("fixed_start");
  const pinned = visible.filter((bar) => fixed?.[bar.job] && bar.start >= chart.view[0] && bar.start <= chart.view[1]);
  if (!pinned.length) return null;
  chart.legend.set("Fixed start", { class: "fixed" });
  const pin = ([left, , top, bottom]) => `M${left} ${bottom}V${top}m0 -4l4 4l-4 4l-4 -4z`;
  return svg("path", { class: "fixed", d: pinned.map((bar) => pin(chart.box(bar))).join("") });
}

/** Return the path of the lower part of these bars. Bars that touch on the screen become one. */
function joined(chart, bars, part) {
  const boxes = [];
  for (const bar of bars) {
    const [left, right, top, bottom] = chart.box(bar);
    const last = boxes.at(-1);
    if (last && last[3] === bottom && left - last[1] < 0.1) last[1] = right;
    else boxes.push([left, right, bottom - part * (bottom - top), bottom]);
  }
  return boxes.map(([left, right, ...rest]) => rectangle(left, Math.max(right, left + 0.3), ...rest)).join("");
}

/** Return a veil over the chart, with holes for these bars. */
export function veil(chart, bars) {
  const whole = rectangle(chart.left - 1, chart.right + 1, 0, chart.bottom);
  return svg("path", { class: "veil", d: whole + joined(chart, bars.filter((bar) => chart.shows(bar)), 1) });
}
