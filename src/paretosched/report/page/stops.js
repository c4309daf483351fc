// What the Gantt chart shows besides work: when machines cannot work, breaks and the deadline.
// Each function takes the chart, adds to its legend, and returns shapes.

import { rectangle } from "./bars.js";
import { rank, svg } from "./common.js";
import { clock, work } from "./content.js";
import { stepsAt } from "./times.js";

const PIXELS_FOR_A_SHIFT = 6;

/** Return dotted lines where the off-hours of all machines are left out of the axis. */
export function pauseLines(chart) {
  const inView = (clock?.pauses ?? []).map(stepsAt).filter((at) => at > chart.view[0] && at < chart.view[1]);
  if (!inView.length) return null;
  const few = inView.length < (chart.right - chart.left) / 12;
  chart.legend.set(few ? "Off-hours, left out" : "Off-hours are left out", { class: "pause", ...(few || { hidden: "" }) });
  return few && svg("path", { class: "pause", d: inView.map((at) => `M${chart.x(at)} 0V${chart.bottom}`).join("") });
}

/** Return the windows in which a machine rests while others work, and which meet these times. */
export function offShift(machine, first, last) {
  const edges = work.machines?.offShifts.find(({ machines }) => machines.includes(machine))?.edges ?? [];
  const windows = [];
  for (let at = rank(edges, first) & ~1; edges[at] < last; at += 2) windows.push([edges[at], edges[at + 1]]);
  return windows;
}

/** Return the longest stretch between two times in which a machine is on shift. */
export function longestStretch(machine, first, last) {
  const edges = [first, ...offShift(machine, first, last).flat(), last];
  let best = 0;
  for (let at = 2; at < edges.length; at += 2) if (edges[at + 1] - edges[at] > edges[best + 1] - edges[best]) best = at;
  return [edges[best], edges[best + 1]];
}

/** Return bands across all lanes or over one. They lie on top of the bars, which show faintly where they pause. */
export function stopBands(chart) {
  const { view, top, bottom, laneHeight } = chart;
  const boxes = (windows, upper, lower) =>
    windows
      .filter(([start, end]) => end > view[0] && start < view[1])
      .map(([start, end]) => rectangle(chart.x(start), chart.x(end), upper, lower))
      .join("");
  const inLanes = (windowsOf) =>
    (work.machines?.names ?? [])
      .map((_, lane) => boxes(windowsOf(lane), top + lane * laneHeight, top + (lane + 1) * laneHeight))
      .join("");
  const band = (d, label, kind, look) => {
    if (d) chart.legend.set(label, { class: kind });
    return svg("path", { class: kind, d, ...look });
  };
  const tile = (id, ...marks) =>
    svg("pattern", { id, width: 5, height: 5, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" }, marks);
  const stripe = (width, colour) => svg("rect", { width, height: 5, fill: colour });
  const shapes = [tile("hatch", stripe(5, "#e5e7eb"), stripe(1.5, "var(--downtime)"))];
  if (work.machines) {
    const most = (chart.right - chart.left) / PIXELS_FOR_A_SHIFT;
    const crowded = work.machines.offShifts.some(({ machines }) => offShift(machines[0], ...view).length > most);
    if (crowded) chart.legend.set("Zoom in to see the shifts", { hidden: "" });
    const resting = crowded ? "" : inLanes((lane) => offShift(lane + 1, ...view));
    shapes.push(
      tile("dots", stripe(5, "white"), svg("circle", { cx: 2.5, cy: 2.5, r: 0.9, fill: "var(--downtime)" })),
      band(resting, "Machine off shift", "off-shift", { fill: "var(--off-shift)", opacity: 0.82 }),
      band(inLanes((lane) => [[0, work.machines.ready[lane]]]), "Not ready", "not-ready", { fill: "url(#dots)" }),
    );
  }
  const downtime = boxes(work.downtime, top, bottom) + inLanes((lane) => work.machines.downtime[lane]);
  shapes.push(
    band(downtime, "Downtime", "downtime", { fill: "url(#hatch)" }),
    band(boxes(work.breaks, top, bottom), "Operator break", "break", { fill: "var(--break)", opacity: 0.3 }),
  );
  if (work.deadline !== null && work.deadline >= view[0] && work.deadline <= view[1]) {
    chart.legend.set("Deadline", { class: "deadline" });
    shapes.push(svg("path", { class: "deadline", d: `M${chart.x(work.deadline)} 0V${bottom}` }));
  }
  return shapes;
}
