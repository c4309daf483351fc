// The Gantt chart. Bars of one colour form one path, so thousands of jobs make only a few elements.

const LINE_HEIGHT = 14;
const rectangle = (left, right, top, bottom) =>
  `M${left.toFixed(1)} ${top.toFixed(1)}H${right.toFixed(1)}V${bottom.toFixed(1)}H${left.toFixed(1)}z`;

/** Return the name in lines that fit a box, or null. With `cut`, its start and its end, often a number, on one line. */
function fitName(name, length, depth, cut) {
  if (depth < LINE_HEIGHT - 3) return null;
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

/** Return a name for the middle of a bar: level if it fits, else upright, else cut. Null if there is no room. */
function barLabel(fullName, left, right, top, bottom) {
  const name = fullName.slice(0, 200);
  const [width, height] = [right - left, bottom - top];
  for (const [upright, cut] of [[false, false], [true, false], [height > width, true]]) {
    const lines = upright ? fitName(name, height - 6, width, cut) : fitName(name, width - 4, height, cut);
    if (!lines) continue;
    const transform = `translate(${left + width / 2} ${top + height / 2})${upright ? " rotate(-90)" : ""}`;
    const rise = ((lines.length - 1) * LINE_HEIGHT) / 2 - 4;
    const spans = lines.map((line, row) => svg("tspan", { x: 0, y: row * LINE_HEIGHT - rise }, row ? ` ${line}` : line));
    return svg("text", { class: "name", transform, "text-anchor": "middle" }, spans);
  }
  return null;
}

class Gantt {
  constructor() {
    this.node = byId("gantt");
    this.view = work.span;
    byId("zoom-in").addEventListener("click", () => this.zoom(0.5, 0.5));
    byId("zoom-out").addEventListener("click", () => this.zoom(2, 0.5));
    byId("zoom-fit").addEventListener("click", () => this.zoom(Infinity, 0));
    this.node.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    this.node.addEventListener("dblclick", (event) => this.zoom(0.5, this.share(event)));
    this.node.addEventListener("pointerdown", (event) => {
      this.grip = { share: this.share(event), view: this.view };
      this.node.setPointerCapture(event.pointerId);
      this.hover(event);
    });
    this.node.addEventListener("lostpointercapture", () => (this.grip = null));
    this.node.addEventListener("pointermove", (event) => (this.grip ? this.drag(event) : this.hover(event)));
    this.node.addEventListener("pointerleave", (event) => {
      showTip(event, null);
      this.highlight(null);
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

  wheel(event) {
    if (event.ctrlKey || event.metaKey) this.zoom(Math.exp(clamp(event.deltaY, -40, 40) / 100), this.share(event));
    else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      this.moveTo(this.view[0] + (event.deltaX / (this.right - this.left)) * this.length, this.length);
    } else return;
    event.preventDefault();
  }

  drag(event) {
    showTip(event, null);
    this.moveTo(this.grip.view[0] + (this.grip.share - this.share(event)) * this.length, this.length);
  }

  draw() {
    const { machines, bars } = this.plan;
    this.laneHeight = Math.min(Math.max(280 / machines.length, 46), 130, 900 / machines.length);
    [this.top, this.bottom] = [6, 6 + machines.length * this.laneHeight];
    const width = sizeChart(this.node, this.bottom + 36);
    const title = (machine) => (width < 600 ? String(machine) : `Machine ${machine}`);
    [this.left, this.right] = [Math.max(textWidth(title(machines.at(-1))) + 14, 40), width - 6];
    const every = Math.ceil(LINE_HEIGHT / this.laneHeight);
    const visible = bars.filter((bar) => bar.end >= this.view[0] && bar.start <= this.view[1]);
    this.legend = new Map();
    this.hovered = svg("g");
    const jobs = this.jobs(visible);
    replace(
      this.node,
      this.axis(width),
      machines.map((machine, lane) => {
        const y = this.top + (lane + 0.5) * this.laneHeight + 4;
        return lane % every ? null : svg("text", { x: this.left - 10, y, "text-anchor": "end" }, title(machine));
      }),
      this.pauses(),
      jobs,
      this.constraints(),
      this.names(visible),
      this.hovered,
    );
    const key = ([label, look]) => html("li", {}, html("i", look), label);
    replace(byId("legend"), Array.from(this.legend, key));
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

  jobs(visible) {
    const real = visible.filter((bar) => bar.end > bar.start);
    const late = real.filter((bar) => bar.lateBy);
    const shapes = work.groups.map((label, place) => {
      const members = real.filter((bar) => (work.group ? work.group[bar.job] === place : !bar.lateBy));
      this.legend.set(label, { class: "fill", style: `background: ${work.fills[place]}` });
      return svg("path", { fill: work.fills[place], d: this.joined(members, 1) });
    });
    if (this.plan.bars.some((bar) => bar.lateBy)) {
      this.legend.set("Late", { class: "late", style: work.group ? "" : "background: var(--late-fill)" });
      if (!work.group) shapes.push(svg("path", { fill: "var(--late-fill)", d: this.joined(late, 1) }));
      const stripe = Math.min(5 / (0.76 * this.laneHeight), 0.4);
      shapes.push(svg("path", { class: "late", fill: "var(--late)", d: this.joined(late, stripe) }));
    }
    const wide = real.map((bar) => this.box(bar)).filter(([left, right]) => right - left >= 4 && this.laneHeight >= 6);
    shapes.push(svg("path", { class: "edge", d: wide.map((box) => rectangle(...box)).join("") }));
    for (const [isLate, colour] of [[false, "var(--edge)"], [true, "var(--late)"]]) {
      const instants = visible.filter((bar) => bar.end === bar.start && bar.lateBy > 0 === isLate);
      const marks = new Set(instants.map((bar) => `M${Math.round(this.x(bar.end))} ${this.box(bar)[2]}l-5 -9h10z`));
      if (marks.size) this.legend.set("Job of length 0", { class: "instant" });
      shapes.push(svg("path", { fill: colour, d: Array.from(marks).join("") }));
    }
    return shapes;
  }

  /** Return the path of the lower part of these bars. Bars that touch on the screen become one. */
  joined(bars, part) {
    const boxes = [];
    for (const bar of bars) {
      const [left, right, top, bottom] = this.box(bar);
      const last = boxes.at(-1);
      if (last && last[3] === bottom && left - last[1] < 0.1) last[1] = right;
      else boxes.push([left, right, bottom - part * (bottom - top), bottom]);
    }
    return boxes.map(([left, right, ...rest]) => rectangle(left, Math.max(right, left + 0.3), ...rest)).join("");
  }

  names(visible) {
    const real = visible.filter((bar) => bar.end > Math.max(bar.start, this.view[0]) && bar.start < this.view[1]);
    const labels = real.flatMap((bar) => {
      const [left, right, top, bottom] = this.box(bar);
      const roomy = Math.min(right - left, bottom - top) >= 10;
      return (roomy && barLabel(work.columns[0].cells[bar.job], left, right, top, bottom - 2)) || [];
    });
    const unnamed = real.length - labels.length;
    byId("unnamed").textContent = unnamed
      ? `${grouped(unnamed)} of ${grouped(real.length)} bars in view have no room for a name. Zoom in, or point at one.`
      : "";
    return labels;
  }

  pauses() {
    const inView = (clock?.worked.slice(1) ?? []).map(stepsAt).filter((at) => at > this.view[0] && at < this.view[1]);
    if (!inView.length) return null;
    const few = inView.length < (this.right - this.left) / 12;
    this.legend.set(few ? "Off-hours, left out" : "Off-hours are left out", { class: "pause", ...(few || { hidden: "" }) });
    return few && svg("path", { class: "pause", d: inView.map((at) => `M${this.x(at)} 0V${this.bottom}`).join("") });
  }

  constraints() {
    const band = (windows, label, kind, look) => {
      const inView = windows.filter(([start, end]) => end > this.view[0] && start < this.view[1]);
      if (inView.length) this.legend.set(label, { class: kind });
      const d = inView.map(([start, end]) => rectangle(this.x(start), this.x(end), this.top, this.bottom)).join("");
      return svg("path", { class: kind, d, ...look });
    };
    const tile = { id: "hatch", width: 5, height: 5, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" };
    const stripe = (width, colour) => svg("rect", { width, height: 5, fill: colour });
    const shapes = [
      svg("pattern", tile, stripe(5, "#e5e7eb"), stripe(1.5, "var(--downtime)")),
      band(work.downtime, "Downtime", "downtime", { fill: "url(#hatch)" }),
      band(work.breaks, "Operator break", "break", { fill: "var(--break)", opacity: 0.3 }),
    ];
    if (work.deadline !== null && work.deadline >= this.view[0] && work.deadline <= this.view[1]) {
      this.legend.set("Deadline", { class: "deadline" });
      shapes.push(svg("path", { class: "deadline", d: `M${this.x(work.deadline)} 0V${this.bottom}` }));
    }
    return shapes;
  }

  hover(event) {
    const [x, y] = pointerIn(this.node, event);
    const lane = Math.floor((y - this.top) / this.laneHeight);
    const inLane = this.plan.bars.filter((bar) => bar.lane === lane && bar.end >= this.view[0] && bar.start <= this.view[1]);
    const onMarks = inLane.length && y < this.box(inLane[0])[2];
    const bar =
      (onMarks && inLane.find((each) => each.start === each.end && Math.abs(this.x(each.end) - x) <= 5)) ||
      inLane.find((each) => this.x(each.start) <= x && x <= this.x(each.end));
    this.highlight(bar);
    if (!bar) return showTip(event, null);
    const [name, ...details] = this.plan.columns.filter((column) => cellText(column, bar));
    showTip(event, [name.text(bar), ...details.map((column) => `${columnTitle(column)}: ${cellText(column, bar)}`)]);
  }

  highlight(bar) {
    const inView = bar && bar.end >= this.view[0] && bar.start <= this.view[1];
    replace(this.hovered, inView && svg("path", { class: "hovered", d: rectangle(...this.box(bar)) }));
  }

  /** Bring a job into view, wide enough for its name. */
  reveal(bar) {
    const length = Math.min(this.length, Math.max((bar.end - bar.start) * 25, 4));
    this.moveTo((bar.start + bar.end - length) / 2, length);
    this.highlight(bar);
    this.node.scrollIntoView({ block: "nearest" });
  }
}
