// The chosen point in words and figures: its values, what is proved, and what it has against other plans.

import { andMore, byId, capitalized, clipped, grouped, html, replace, unitAfter } from "./common.js";
import { content, words, work } from "./content.js";
import { briefDate, machineTitle, stepsText } from "./times.js";

const MOST_LOADS_SHOWN = 48;

const lowerFirst = (text) => text[0].toLowerCase() + text.slice(1);
const pointTitle = (point) => `${capitalized(words.point)} ${grouped(point.number)} of ${grouped(content.count)}`;

export const valueLines = (values) =>
  content.axes.map(({ name, unit }, k) => `${name}: ${grouped(values[k])}${unitAfter(values[k], unit)}`);

/** Return what tells a printed list from those of other plans. */
export function planTitle(point) {
  const parts = valueLines(point.values);
  return [...(content.count > 1 ? [pointTitle(point)] : []), ...parts].join(" · ");
}

function whyThisPoint({ number }) {
  if (content.count === 1) return content.axes.length > 1 ? words.single : "";
  const reasons = [];
  if (number === content.picked) reasons.push(`The picked ${words.point}.`);
  if (number === content.knee) reasons.push(`${words.kneeTitle}${content.picked ? "" : words.unpicked}.`);
  const best = content.axes[[1, content.count].indexOf(number)];
  if (best) reasons.push(`The least ${lowerFirst(best.name)} on this ${words.front}.`);
  if (content.onTime) reasons.push(content.onTime.text);
  return reasons.join(" ");
}

function valueFacts({ values }) {
  return content.axes.flatMap(({ name, unit }, k) => [
    html("dt", {}, name),
    html("dd", {}, grouped(values[k]), html("small", {}, unitAfter(values[k], unit))),
  ]);
}

/** Return what the chosen plan has against another, the gains first. */
function comparison(other, texts, isBetter) {
  const lines = (kind, wanted) =>
    texts.flatMap((text, k) => (text && isBetter[k] === wanted ? html("p", { class: kind }, text) : []));
  const all = [...lines("gain", true), ...lines("loss", false)];
  const heading = html("p", { class: "quiet" }, `Against ${other}, this plan has`);
  return html("div", { class: "comparison" }, heading, all.length ? all : html("p", {}, "the same values"));
}

/** The first objective grows along the front, and the second falls. */
function againstNeighbours(point) {
  return Object.entries(point.against).map(([number, texts]) =>
    comparison(`${words.point} ${grouped(number)}`, texts, [point.number < number, point.number > number]),
  );
}

function againstPresent({ againstPresent }) {
  if (!againstPresent) return [];
  const { source, caveat } = content.present;
  const box = comparison(`the present plan (${source})`, againstPresent.words, againstPresent.isBetter);
  return [box, html("p", { class: "quiet" }, caveat)];
}

/** Return a tile for each figure, with that of the present plan below it. */
function figureTiles({ figures }) {
  const read = (text) => (/^\d{4}-/.test(text) ? briefDate(text) : text);
  return Object.entries(figures).map(([name, text]) => {
    const present = content.present?.figures?.[name];
    const before = present && html("dd", { class: "quiet" }, `present plan: ${read(present)}`);
    return html("div", {}, html("dt", { class: "quiet" }, name), html("dd", {}, read(text)), before);
  });
}

/** Return how long each machine works. Of very many, the most loaded are shown. */
function loadMeters({ load, plan }) {
  const byLoad = load.map((_, lane) => lane).sort((one, other) => load[other] - load[one]);
  const most = load[byLoad[0]] || 1;
  const shown = byLoad.slice(0, MOST_LOADS_SHOWN).sort((one, other) => one - other);
  const meters = shown.map((lane) => {
    const [name, time] = [machineTitle(plan.machines[lane]), stepsText(load[lane])];
    const look = { title: clipped(name, 300), style: `--share: ${(100 * load[lane]) / most}%` };
    return html("li", look, html("span", {}, clipped(name, 60)), ` ${grouped(time)}${unitAfter(time, work.loadUnit)}`);
  });
  const rest = load.length - shown.length;
  return [...meters, rest > 0 && html("li", { class: "quiet" }, `${andMore(rest)}, with no more load`)];
}

export function showPoint(point) {
  byId("point-title").textContent = content.count > 1 ? pointTitle(point) : "The result";
  byId("why").textContent = whyThisPoint(point);
  byId("proof").textContent = point.proof;
  byId("missing").textContent = point.plan ? "" : content.missing;
  replace(byId("facts"), valueFacts(point));
  replace(byId("present"), againstPresent(point));
  replace(byId("neighbours"), againstNeighbours(point));
  if (!point.plan) return;
  replace(byId("figures"), figureTiles(point));
  replace(byId("load"), loadMeters(point));
}
