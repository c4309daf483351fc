// Names, fitted to the room that the Gantt chart has for them.

import { byId, clamp, clipped, counted, grouped, svg, textWidth } from "./common.js";
import { jobNames, namePrefix } from "./content.js";
import { stepLabel } from "./orders.js";
import { longestStretch } from "./stops.js";
import { isNumbered, machineName } from "./times.js";

export const LINE_HEIGHT = 14;
const SMALL_LETTERS = 10 / 12;
const LANE_FOR_CALLOUTS = 70;
const LONGEST_LEADER = 60;

/** Return the name in lines that fit a box, or null. With `cut`, its start and its end, often a number, on one line. */
function fitName(name, length, depth, cut) {
  if (depth < LINE_HEIGHT - 4) return null;
  if (cut) {
    const letters = Array.from(name);
    for (let kept = Math.min(Math.floor(length / 4), letters.length - 1); kept > 3; kept--) {
      const tail = Math.min(kept >> 1, 4);
      const text = `${letters.slice(0, kept - tail).join("")}…${letters.slice(-tail).join("")}`;
      if (textWidth(text) <= length) return [text];
    }
    return null;
  }
  const lines = [];
  for (const word of name.split(/\s+/)) {
    if (lines.length && textWidth(`${lines.at(-1)} ${word}`) <= length) lines.push(`${lines.pop()} ${word}`);
    else if (textWidth(word) <= length) lines.push(word);
    else return null;
  }
  return lines.length === 1 || lines.length * LINE_HEIGHT <= depth ? lines : null;
}

const briefName = (job) => jobNames[job].slice(namePrefix.length) || jobNames[job];

/** Return the height of a lane in which most names fit upright, or 0 if they can lie in a chart of this width. */
export function laneForNames({ bars, machines }, width) {
  const sample = jobNames.filter((_, job) => job % Math.ceil(bars.length / 100) === 0);
  const widths = sample.map(textWidth).sort((one, other) => one - other);
  const long = widths[Math.floor(0.9 * widths.length)];
  const isRoomy = (1.5 * long * bars.length) / machines.length < width;
  return isRoomy ? 0 : Math.min((long + 12) / 0.76, 130);
}

/**
 * Return a name for the middle of a bar: level if it fits, else upright, else brief, else cut. Null if there is no room.
 * The job's step follows the name, and its family on a line of its own, as far as they fit too.
 */
export function barLabel(job, family, left, right, top, bottom) {
  const [width, height] = [right - left, bottom - top];
  if (Math.min(width, height) < 8) return null;
  const step = stepLabel(job);
  const names = [...new Set([jobNames[job], briefName(job)])];
  const texts = step ? [...names.map((name) => `${name} ${step}`), ...names] : names;
  const whole = texts.flatMap((text) => [[text, false, false], [text, true, false]]);
  for (const [text, upright, cut] of [...whole, [briefName(job), height > width, true]]) {
    const [length, depth] = upright ? [height - 6, width] : [width - 4, height];
    const lines = fitName(text, length, depth, cut);
    if (!lines) continue;
    const withFamily = family && (lines.length + 1) * LINE_HEIGHT <= depth && textWidth(family) <= length;
    if (withFamily) lines.push(family);
    const transform = `translate(${left + width / 2} ${top + height / 2})${upright ? " rotate(-90)" : ""}`;
    const rise = ((lines.length - 1) * LINE_HEIGHT) / 2 - 4;
    const spans = lines.map((line, row) => svg("tspan", { x: 0, y: row * LINE_HEIGHT - rise }, row ? ` ${line}` : line));
    if (withFamily) spans.at(-1).classList.add("family");
    return svg("text", { class: "name", transform, "text-anchor": "middle" }, spans);
  }
  return null;
}

/** Return small names above these narrow bars, each with a line to its bar. Names that collide move apart a little. */
function callouts(chart, bars) {
  const labels = bars.map((bar) => {
    const [left, right, top] = chart.box(bar);
    const name = clipped(briefName(bar.job), 12);
    const [middle, width] = [(left + right) / 2, textWidth(name) * SMALL_LETTERS];
    return { name, top, middle, width, x: middle - width / 2 };
  });
  labels.forEach((label, at) => {
    const before = labels[at - 1];
    label.x = Math.max(label.x, before?.top === label.top ? before.x + before.width + 4 : chart.left);
  });
  for (let at = labels.length - 1; at >= 0; at--) {
    const [label, after] = [labels[at], labels[at + 1]];
    label.x = Math.min(label.x, (after?.top === label.top ? after.x - 4 : chart.right + 4) - label.width);
  }
  return labels.flatMap(({ name, top, middle, width, x }) => {
    const foot = clamp(middle, x, x + width);
    if (x < 0 || Math.abs(foot - middle) > LONGEST_LEADER) return [];
    const line = svg("path", { d: `M${foot} ${top - 2}L${middle} ${top + 3}v5` });
    return svg("g", { class: "callout" }, svg("text", { class: "name", x, y: top - 3 }, name), line);
  });
}

/** Return the names of the bars in view, and say below the chart how many have none. */
export function barNames(chart, visible) {
  const [begin, end] = chart.view;
  const real = visible.filter((bar) => bar.end > Math.max(bar.start, begin) && bar.start < end);
  const narrow = [];
  const labels = real.flatMap((bar) => {
    const label = (start, end) => {
      const [left, right, top, bottom] = chart.box({ lane: bar.lane, start, end });
      return barLabel(bar.job, chart.families?.[bar.job], left, right, top, bottom - 2);
    };
    // A name stays clear of its job's pauses, if it fits between them.
    const [first, last] = [Math.max(bar.start, begin), Math.min(bar.end, end)];
    const pauses = bar.length < bar.end - bar.start;
    const found = (pauses && label(...longestStretch(bar.machine, first, last))) || label(first, last);
    if (!found) narrow.push(bar);
    return found ?? [];
  });
  if (chart.laneHeight >= LANE_FOR_CALLOUTS && narrow.length <= labels.length) labels.push(...callouts(chart, narrow));
  const unnamed = real.length - labels.length;
  byId("unnamed").hidden = !unnamed;
  byId("unnamed-count").textContent = `Unnamed: ${grouped(unnamed)} of ${counted(real.length, "bar")} in view.`;
  return labels;
}

/** Return the lines beside a machine's lane, in a chart of this width. A long name is wrapped or cut. */
export function laneTitle(machine, width, laneHeight) {
  if (isNumbered(machine)) return [width < 600 ? String(machine) : `Machine ${machine}`];
  const [name, room] = [machineName(machine), clamp(width / 8, 70, 160)];
  return fitName(name, room, laneHeight, false) ?? fitName(name, room, laneHeight, true) ?? ["…"];
}
