// The stand-alone page's charts inside the app: its curve while the search runs, and then all of it.

import { byId, replace } from "../page/common.js";
import { setContent } from "../page/content.js";
import { Curve } from "../page/curve.js";
import { explore } from "../page/explorer.js";
import { MovableGantt } from "./movable-gantt.js";
import { request } from "./server.js";
import { inTurn, send, session } from "./session.js";

const markup = document.createElement("template");

/** What is in the element for charts: the search or the plans that it shows, and what ends their listening. */
let mounted = null;

export async function loadChartMarkup() {
  if (!markup.content.firstChild) markup.innerHTML = await (await request("GET", "page/explorer.html")).text();
}

function mount(source, ...nodes) {
  mounted?.ending.abort();
  byId("tip").hidden = true;
  replace(byId("charts"), nodes);
  mounted = source && { source, ending: new AbortController() };
}

export function showCharts(kind) {
  if (kind === "live") return showLiveCurve();
  if (!kind) return mounted && mount(null);
  if (mounted?.source !== session.plans) {
    mount(session.plans, markup.content.cloneNode(true));
    setContent(session.plans.content);
    const [first, { signal }] = [session.state.found.picked + 1, mounted.ending];
    mounted.explorer = explore({ first, onChoose: savePick, Chart: MovableGantt, signal });
  }
  const picked = session.state.found.picked + 1;
  if (!session.pending && (mounted.chosen ?? picked) !== picked) {
    mounted.chosen = picked; // The last pick was refused.
    mounted.explorer.showNumber(picked);
  }
  const drawn = JSON.stringify([kind, session.options.fix, session.options.now]);
  if (mounted.drawn !== drawn) mounted.explorer.redraw();
  mounted.drawn = drawn;
}

export const shownGantt = () => mounted?.explorer?.gantt;

function savePick(number) {
  const found = session.plans.id;
  mounted.chosen = number;
  inTurn(() => send("PUT", "pick", { found, point: number - 1 }));
}

function showLiveCurve() {
  if (mounted?.source !== session.search) {
    const section = markup.content.querySelector("#front").cloneNode(true);
    section.querySelector(".keys").remove();
    mount(session.search, section);
  }
  setContent(liveContent(session.search, session.view.problem.goals.axes));
  mounted.curve ??= new Curve(() => {});
  mounted.curve.draw();
}

/** Return the plans so far in the form that the curve takes. */
function liveContent({ values, bounds }, names) {
  const axes = names.map((axis, k) => {
    const own = values.map((row) => row[k]);
    const least = Math.min(...own);
    const floors = bounds.length ? bounds.map((row) => row[k] - least) : null;
    const excess = own.map((value) => value - least);
    return { ...axis, least, excess, whole: own.every(Number.isInteger), bounds: floors, present: null };
  });
  const points = values.map((row, at) => ({ at, number: at + 1, values: row.map(String) }));
  return { count: values.length, axes, points, words: { point: "plan" } };
}
