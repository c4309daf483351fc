// The Gantt chart: its lanes and time axis, zooming, and pointing at a bar.

import { changeoverShapes, fixedStartPins, jobShapes, rectangle, veil } from "./bars.js";
import {
  byId, chartWidth, clamp, clipped, grouped, html, pointerIn, replace, showTip, sizeChart, svg, textWidth,
} from "./common.js";
import { cellsOf, clock, hasSteps, orderOf, work } from "./content.js";
import { dueLine, dueMarks } from "./due.js";
import { barNames, laneForNames, laneTitle, LINE_HEIGHT } from "./labels.js";
import { pauseLines, stopBands } from "./stops.js";
import { cellText, columnTitle, stepsText, timeTicks } from "./times.js";

const CARRIED_IN_A_TIP = 6;
const PIXELS_OF_A_CLICK = 5;

export class Gantt {
  constructor(trail, finder) {
    this.trail = trail;
    this.finder = finder;
    this.node = byId("gantt");
    this.view = work.span;
    this.families = cellsOf("family");
    byId("zoom-in").addEventListener("click", () => this.zoom(0.5, 0.5));
    byId("zoom-out").addEventListener("click", () => this.zoom(2, 0.5));
    byId("zoom-fit").addEventListener("click", () => this.zoom(Infinity, 0));
    byId("zoom-names").addEventListener("click", () => this.zoomToNames());
    this.node.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.node.addEventListener("dblclick", (event) => this.zoom(0.5, this.share(event)));
    this.node.addEventListener("pointerdown", (event) => {
      this.grip = { share: this.share(event), view: this.view, x: event.clientX };
      this.node.setPointerCapture(event.pointerId);
      this.hover(event);
    });
    this.node.addEventListener("lostpointercapture", () => (this.grip = null));
    this.node.addEventListener("pointermove", (event) => (this.grip ? this.drag(event) : this.hover(event)));
    this.node.addEventListener("pointerleave", (event) => {
      if (event.pointerType === "touch") return; // A finger leaves after every tap.
      showTip(event, null);
      this.highlight(null);
    });
    finder.listeners.push(() => this.draw());
    if (trail) this.offerOrders();
  }

  /** Let a click on a bar choose its order, and the keys go through the orders. */
  offerOrders() {
    this.node.setAttribute("tabindex", 0);
    this.trail.listeners.push(() => this.draw());
    this.node.addEventListener("pointerup", (event) => {
      if (event.button || !this.grip || this.grip.isDrag) return;
      const bar = this.barAt(event);
      this.trail.choose(bar ? orderOf[bar.job] : null);
    });
    this.node.addEventListener("keydown", (event) => {
      const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!step) return;
      event.preventDefault();
      this.follow(clamp((this.trail.order ?? -1) + step, 0, work.orders.rows.length - 1));
    });
  }

  show(plan) {
    this.plan = plan;
    this.draw();
  }

  get length() {
    return this.view[1] - this.view[0];
  }

  x(steps) {
    return this.left + (this.right - this.left) * clamp((steps - this.view[0]) / this.length, 0, 1);
  }

  /** Tell whether any of a job or its changeover is in view. */
  inView(bar) {
    return bar.end >= this.view[0] && bar.changeoverStart <= this.view[1];
  }

  /** Tell whether any of a job itself is in view. */
  shows(bar) {
    return bar.end >= this.view[0] && bar.start <= this.view[1];
  }

  /** Return how far along the time axis the pointer is, from 0 to 1. */
  share(event) {
    return (pointerIn(this.node, event)[0] - this.left) / (this.right - this.left);
  }

  /** Return a bar's left, right, top and bottom. */
  box(bar) {
    const top = this.top + (bar.lane + 0.12) * this.laneHeight;
    return [this.x(bar.start), this.x(bar.end), top, top + 0.76 * this.laneHeight];
  }

  moveTo(first, length) {
    const start = clamp(first, work.span[0], work.span[1] - length);
    this.view = [start, start + length];
    this.draw();
  }

  zoom(factor, share) {
    const length = clamp(this.length * factor, Math.min(4, this.length), work.span[1] - work.span[0]);
    this.moveTo(this.view[0] + share * (this.length - length), length);
  }

  /** Zoom in from the left edge until three bars in four have room for a name. */
  zoomToNames() {
    const lengths = this.plan.bars.map((bar) => bar.end - bar.start).filter(Boolean);
    const short = lengths.sort((one, other) => one - other)[lengths.length >> 2];
    this.zoom(Math.min((short * (this.right - this.left)) / LINE_HEIGHT / this.length, 0.5), 0);
  }

  wheel(event) {
    if (event.ctrlKey || event.metaKey) this.zoom(Math.exp(clamp(event.deltaY, -40, 40) / 100), this.share(event));
    else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      this.moveTo(this.view[0] + (event.deltaX / (this.right - this.left)) * this.length, this.length);
    } else return;
    event.preventDefault();
  }

  drag(event) {
    this.grip.isDrag ||= Math.abs(event.clientX - this.grip.x) > PIXELS_OF_A_CLICK;
    showTip(event, null);
    this.moveTo(this.grip.view[0] + (this.grip.share - this.share(event)) * this.length, this.length);
  }

  draw() {
    const { machines, bars } = this.plan;
    const usual = Math.min(Math.max((work.isShop ? 420 : 280) / machines.length, 46), 130);
    const fitting = Math.min(Math.max(usual, laneForNames(this.plan, chartWidth(this.node))), 900 / machines.length);
    this.laneHeight = Math.max(fitting, work.machines ? LINE_HEIGHT : 0); // Every name is shown.
    [this.top, this.bottom] = [6, 6 + machines.length * this.laneHeight];
    const width = sizeChart(this.node, this.bottom + 36);
    const titles = machines.map((machine) => laneTitle(machine, width, this.laneHeight));
    const widest = Math.max(...(work.machines ? titles : titles.slice(-1)).flat().map(textWidth));
    [this.left, this.right] = [Math.max(widest + 14, 40), width - 6];
    const every = Math.ceil(LINE_HEIGHT / this.laneHeight);
    const visible = bars.filter((bar) => this.inView(bar));
    this.legend = new Map();
    this.hovered = svg("g");
    const jobs = jobShapes(this, visible.filter((bar) => this.shows(bar)));
    replace(
      this.node,
      this.axis(width),
      titles.flatMap((lines, lane) => {
        const y = this.top + (lane + 0.5) * this.laneHeight + 4 - ((lines.length - 1) * LINE_HEIGHT) / 2;
        const place = (row) => ({ x: this.left - 10, y: y + row * LINE_HEIGHT, "text-anchor": "end" });
        return lane % every ? [] : lines.map((line, row) => svg("text", place(row), line));
      }),
      pauseLines(this),
      jobs,
      changeoverShapes(this, visible),
      stopBands(this),
      fixedStartPins(this, visible),
      dueMarks(this),
      barNames(this, visible),
      this.trail?.shapes(this) ?? (this.finder.isActive && svg("g", { class: "screen" }, veil(this, this.finder.bars))),
      this.hovered,
    );
    const key = ([label, look]) => html("li", {}, html("i", look), label);
    const colours = work.groups.map((label, at) => [label, { class: "fill", style: `background: ${work.fills[at]}` }]);
    const groups = work.groupSummary ? [[work.groupSummary, { hidden: "" }]] : colours;
    replace(byId("legend"), [...groups, ...this.legend].map(key));
    const whole = this.length >= work.span[1] - work.span[0];
    byId("zoom-out").disabled = byId("zoom-fit").disabled = whole;
    this.node.classList.toggle("zoomed", !whole);
  }

  axis(width) {
    const room = clock ? 120 : 50 + textWidth(grouped(stepsText(Math.round(this.view[1]))));
    const ticks = timeTicks(...this.view, (this.right - this.left) / room).flatMap(({ value, lines }) => {
      if (this.x(value) + textWidth(lines[0]) / 2 > width) return [];
      const place = { x: this.x(value), "text-anchor": "middle" };
      return [
        svg("path", { class: "grid", d: `M${this.x(value)} ${this.top}V${this.bottom + 3}` }),
        ...lines.map((line, row) => svg("text", { ...place, y: this.bottom + 16 + row * LINE_HEIGHT }, line)),
      ];
    });
    const middle = { x: (this.left + this.right) / 2, y: this.bottom + 32, "text-anchor": "middle" };
    return clock ? ticks : [...ticks, svg("text", middle, work.timeLabel)];
  }

  laneAt(y) {
    return Math.floor((y - this.top) / this.laneHeight);
  }

  barAt(event) {
    const [x, y] = pointerIn(this.node, event);
    const inLane = this.plan.bars.filter((bar) => bar.lane === this.laneAt(y) && this.inView(bar));
    const onMarks = inLane.length && y < this.box(inLane[0])[2];
    return (
      (onMarks && inLane.find((each) => each.start === each.end && Math.abs(this.x(each.end) - x) <= 5)) ||
      inLane.find((each) => this.x(each.changeoverStart) <= x && x <= this.x(each.end))
    );
  }

  hover(event) {
    const [x, y] = pointerIn(this.node, event);
    const bar = this.barAt(event);
    this.highlight(bar);
    const machine = x < this.left && work.machines?.names[this.laneAt(y)];
    if (!bar) return showTip(event, machine ? [machine] : null);
    const [name, ...filled] = this.plan.columns.filter((column) => cellText(column, bar));
    const own = filled.filter((column) => column.field !== "carried");
    const line = (column) => `${columnTitle(column)}: ${clipped(cellText(column, bar), own.includes(column) ? 300 : 80)}`;
    showTip(event, [name.text(bar), ...filled.slice(0, own.length + CARRIED_IN_A_TIP).map(line)]);
  }

  /** Outline a job, and more lightly the rest of its order, or else of its family. Others may share their colour. */
  highlight(bar) {
    const outline = (kind, bars) => {
      const shown = bars.filter((each) => this.shows(each));
      return shown.length && svg("path", { class: kind, d: shown.map((each) => rectangle(...this.box(each))).join("") });
    };
    const family = bar && this.families?.[bar.job];
    const kin = family ? this.plan.bars.filter((each) => this.families[each.job] === family) : [];
    const rest = bar && hasSteps ? outline("same-order", this.trail.barsOf(orderOf[bar.job])) : outline("same-family", kin);
    replace(this.hovered, rest, bar && outline("hovered", [bar]), bar && dueLine(this, bar));
  }

  /** Choose an order, and bring all its steps into view. The chart zooms out if it must, and in if they are specks. */
  follow(order) {
    const bars = this.trail.barsOf(order);
    const [first, last] = [bars[0].start, bars.at(-1).end];
    const needed = Math.min(Math.max(1.2 * (last - first), 4), work.span[1] - work.span[0]);
    const length = clamp(this.length, needed, 25 * needed);
    if (length !== this.length || first < this.view[0] || last > this.view[1]) {
      const start = clamp((first + last - length) / 2, work.span[0], work.span[1] - length);
      this.view = [start, start + length];
    }
    this.trail.choose(order);
  }

  /** Bring a job into view, wide enough for its name, or else follow its order. */
  reveal(bar) {
    if (this.trail) this.follow(orderOf[bar.job]);
    else {
      const length = Math.min(this.length, Math.max((bar.end - bar.start) * 25, 4));
      this.moveTo((bar.start + bar.end - length) / 2, length);
      this.highlight(bar);
    }
    byId("plan").scrollIntoView({ block: "nearest" });
  }
}
