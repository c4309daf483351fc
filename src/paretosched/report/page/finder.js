// The search and the filter for late orders. They hold for the chart and for both tables.

import { byId, counted, grouped } from "./common.js";
import { hasSteps, nouns, orderOf, work } from "./content.js";

export class Finder {
  constructor(trail) {
    this.trail = trail;
    this.listeners = [];
    byId("late-filter").hidden = !work.lastEnd;
    byId("late-filter").append(` Late ${nouns.job}s only`);
    byId("finder").addEventListener("input", () => {
      this.find();
      if (trail) trail.choose(null);
      for (const listener of this.listeners) listener();
    });
  }

  show(plan) {
    this.plan = plan;
    this.find();
  }

  /** Keep the bars that have every word in one of their texts. A step has its order's customer, too. */
  find() {
    const wanted = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
    const lateOnly = byId("late-only").checked;
    const own = this.plan.columns.filter((column) => column.kind === "text");
    const shared = hasSteps ? this.trail.columns.filter((column) => column.field === "carried") : [];
    const isFound = (bar) => {
      const order = hasSteps ? this.trail.orders[orderOf[bar.job]] : bar;
      if (lateOnly && !order.lateBy) return false;
      if (!wanted.length) return true;
      const texts = [...own.map((column) => column.text(bar)), ...shared.map((column) => column.text(order))];
      const all = texts.join(" ").toLowerCase();
      return wanted.every((word) => all.includes(word));
    };
    this.isActive = lateOnly || wanted.length > 0;
    this.bars = this.isActive ? this.plan.bars.filter(isFound) : this.plan.bars;
    this.jobs = this.isActive ? new Set(this.bars.map((bar) => bar.job)) : null;
    const count = `${grouped(this.bars.length)} of ${counted(this.plan.bars.length, nouns.row)}`;
    byId("found").textContent = this.isActive ? `Found ${count}.` : "";
  }

  /** Tell whether a bar is found, or any step of an order. */
  has(row) {
    return !this.isActive || (row.bars ?? [row]).some((bar) => this.jobs.has(bar.job));
  }
}
