// Choosing a point, and keeping every part of the page on its plan.

import { Changes } from "./changes.js";
import { byId, capitalized, clamp, html, replace } from "./common.js";
import { content, hasSteps, nouns, words, work } from "./content.js";
import { Curve } from "./curve.js";
import { download } from "./download.js";
import { Finder } from "./finder.js";
import { Gantt } from "./gantt.js";
import { Trail } from "./orders.js";
import { planTitle, showPoint } from "./point.js";
import { printedLists } from "./print.js";
import { Table } from "./table.js";
import { unpack } from "./times.js";

/**
 * Bring explorer.html to life, with the point of the number `first`. `onChoose` gets the number of each that the user
 * chooses. `Chart` draws the plan, and `signal` ends all that listens outside those elements.
 */
export function explore({ first, onChoose, Chart = Gantt, signal }) {
  const { points } = content;
  const indexOf = (number) => points.findIndex((point) => point.number === number);
  const curve = Curve.isWorthDrawing() ? new Curve(choose) : null;
  const trail = work?.orders && new Trail((order) => gantt.follow(order), signal);
  const finder = work && new Finder(trail);
  const gantt = work && new Chart(trail, finder);
  const jobTable = work && new Table("jobs", work.columns, nouns.row, gantt);
  const orderTable = hasSteps && new Table("orders", work.orders.columns, "order", gantt);
  const changes = work && new Changes(gantt);
  const listen = (type, listener) => addEventListener(type, listener, { signal });
  let index, plan;

  function show(wanted) {
    index = clamp(wanted, 0, points.length - 1);
    const point = points[index];
    plan = point.plan && unpack(point.plan);
    showPoint(point);
    byId("previous").disabled = index === 0;
    byId("next").disabled = index === points.length - 1;
    for (const id of ["summary", "plan", "changes", "finder", "jobs", "actions"]) byId(id).hidden = !plan;
    byId("orders").hidden = !plan || !hasSteps;
    curve?.mark(index);
    if (!plan) return;
    trail?.show(plan);
    finder.show(plan);
    gantt.show(plan);
    changes.show(point, plan);
    jobTable.show(plan.bars, plan.columns);
    if (hasSteps) orderTable.show(trail.orders, trail.columns);
  }

  function choose(wanted) {
    show(wanted);
    byId("tip").hidden = true;
    onChoose(points[index].number);
  }

  function redraw() {
    if (signal?.aborted) return;
    curve?.draw();
    curve?.mark(index);
    if (plan) gantt.draw();
  }

  function showNumber(number) {
    show(indexOf(number) >= 0 ? indexOf(number) : indexOf(content.picked ?? content.knee ?? 1));
  }

  replace(byId("meanings"), content.meanings.map((sentence) => html("p", {}, sentence)));
  byId("jobs-title").textContent = `The ${nouns.row}s`;
  byId("to-knee").textContent = capitalized(words.knee);
  byId("front").hidden = !curve;
  byId("stepper").hidden = points.length === 1;
  byId("to-on-time").hidden = !content.onTime;
  byId("to-on-time").addEventListener("click", () => choose(indexOf(content.onTime.number)));
  byId("previous").addEventListener("click", () => choose(index - 1));
  byId("next").addEventListener("click", () => choose(index + 1));
  byId("to-knee").addEventListener("click", () => choose(indexOf(content.knee)));
  const fileName = (kind) => `${kind}-${points[index].number}.csv`;
  byId("download").addEventListener("click", () => download(plan.bars, plan.columns, fileName("plan")));
  byId("download-orders").addEventListener("click", () => download(trail.orders, trail.columns, fileName("orders")));
  byId("print").addEventListener("click", () => print());
  listen("keydown", (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const isInField = event.target.matches?.("input:not([type=checkbox]), select");
    const isOnShow = byId("stepper").offsetParent;
    if (!step || !isOnShow || event.altKey || event.ctrlKey || event.metaKey || isInField) return;
    event.preventDefault();
    choose(index + step * (event.shiftKey ? 10 : 1));
  });
  listen("beforeprint", () => {
    document.body.classList.add("printing");
    redraw();
    if (plan) replace(byId("lists"), printedLists(plan, trail, planTitle(points[index])));
  });
  listen("afterprint", () => {
    document.body.classList.remove("printing");
    replace(byId("lists"));
    requestAnimationFrame(redraw);
  });
  curve?.draw();
  showNumber(first);

  // A change of width redraws the charts, also one that comes from a scroll bar.
  let width = 0;
  const observer = new ResizeObserver(([{ contentRect }]) => {
    if (contentRect.width === width) return;
    width = contentRect.width;
    requestAnimationFrame(redraw);
  });
  observer.observe(byId("explorer"));
  signal?.addEventListener("abort", () => observer.disconnect());
  return { gantt, showNumber, redraw };
}
