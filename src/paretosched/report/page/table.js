// The tables of jobs or steps and of orders.

import { byId, clipped, grouped, html, replace } from "./common.js";
import { orderOf, work } from "./content.js";
import { briefText, cellText, columnTitle } from "./times.js";

/** Its rows are bars, or whole orders, which have the same fields. */
export class Table {
  static ROWS = 100;
  static LETTERS = 120;

  constructor(id, columns, noun, gantt) {
    this.part = (selector) => byId(id).querySelector(selector);
    this.noun = noun;
    this.gantt = gantt;
    this.trail = gantt.trail;
    this.limit = Table.ROWS;
    this.sorting = null;
    gantt.finder.listeners.push(() => this.draw());
    this.part(".more").addEventListener("click", () => {
      this.limit *= 4;
      this.draw();
    });
    this.trail?.listeners.push(() => this.markChosen());
    this.classes = columns.map((column) => `${column.kind} ${column.field}`);
    this.titles = columns.map(columnTitle);
    this.heads = columns.map((column, place) => {
      const button = html("button", { title: "Sort" }, columnTitle(column));
      button.addEventListener("click", () => this.sortBy(place));
      return html("th", { class: this.classes[place], scope: "col" }, button);
    });
    this.isDense = work.isShop || columns.some((column) => column.field === "carried");
    this.part("table").classList.toggle("dense", this.isDense);
    replace(this.part("thead"), html("tr", {}, this.heads));
  }

  show(bars, columns) {
    this.bars = bars;
    this.columns = columns;
    this.draw();
  }

  /** Go from ascending to descending, and then back to the plan's own order. */
  sortBy(place) {
    const sign = this.sorting?.place === place ? -this.sorting.sign : 1;
    this.sorting = this.sorting?.place === place && sign === 1 ? null : { place, sign };
    for (const head of this.heads) head.removeAttribute("aria-sort");
    if (this.sorting) this.heads[place].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.draw();
  }

  matching() {
    const bars = this.bars.filter((bar) => this.gantt.finder.has(bar));
    if (!this.sorting) return bars;
    const { key, kind, text } = this.columns[this.sorting.place];
    const compare = kind === "text" ? new Intl.Collator("en", { numeric: true }).compare : (a, b) => (a > b) - (a < b);
    const filled = bars.filter(text).sort((one, other) => this.sorting.sign * compare(key(one), key(other)));
    return filled.concat(bars.filter((bar) => !text(bar)));
  }

  draw() {
    const bars = this.matching();
    const body = this.part("tbody");
    const focused = this.shown?.[Array.from(body.rows).indexOf(document.activeElement)];
    this.shown = bars.slice(0, this.limit);
    replace(body, this.shown.map((bar) => this.row(bar)));
    if (this.trail) {
      const row = body.rows[Math.max(this.shown.findIndex((bar) => bar.job === focused?.job), 0)];
      row?.setAttribute("tabindex", 0);
      if (focused) row?.focus({ preventScroll: true });
      this.markChosen();
    }
    const [count, all] = [this.shown.length, this.bars.length];
    this.part(".shown").textContent = count < all ? `Showing ${grouped(count)} of ${grouped(all)} ${this.noun}s.` : "";
    this.part(".more").hidden = count === bars.length;
  }

  row(bar) {
    const cells = this.columns.map((column, place) => {
      const text = this.isDense ? briefText(column, bar) : cellText(column, bar);
      const look = { class: this.classes[place], "data-title": this.titles[place] };
      if (!["carried", "after", "route"].includes(column.field)) return html("td", look, text);
      return html("td", { ...look, title: clipped(text, 1000) }, clipped(text, Table.LETTERS));
    });
    const row = html("tr", bar.lateBy ? { class: "late" } : {}, cells);
    row.addEventListener("pointerenter", () => this.gantt.highlight(bar.bars?.at(-1) ?? bar));
    row.addEventListener("click", () => getSelection().isCollapsed && this.gantt.reveal(bar));
    if (this.trail) {
      row.tabIndex = -1;
      row.addEventListener("keydown", (event) => this.press(event, row, bar));
    }
    return row;
  }

  /** The table is one stop for the Tab key. The arrows move within it, and Enter or Space chooses. */
  press(event, row, bar) {
    const next = { ArrowUp: row.previousSibling, ArrowDown: row.nextSibling }[event.key];
    if (next) {
      this.part("[tabindex='0']").tabIndex = -1;
      next.tabIndex = 0;
      next.focus();
    } else if (event.key === "Enter" || event.key === " ") this.gantt.reveal(bar);
    else return;
    event.preventDefault();
  }

  markChosen() {
    Array.from(this.part("tbody").rows).forEach((row, place) => {
      row.setAttribute("aria-current", orderOf[this.shown[place].job] === this.trail.order);
    });
  }
}
