// The front as a staircase with a dot for each point on offer, the bounds below it, and the present plan.

import { rectangle } from "./bars.js";
import {
  byId, capitalized, clamp, fill, grouped, html, pointerIn, replace, roundTicks, showTip, sizeChart, svg, textWidth,
} from "./common.js";
import { content, nouns, words } from "./content.js";
import { LINE_HEIGHT } from "./labels.js";
import { valueLines } from "./point.js";

export class Curve {
  static HEIGHT = 310;
  /** The axes take in the bounds and the present plan, if they lie within so many times the front's own range. */
  static REACH = 1.5;
  /** Otherwise they grow by this much, so that the front keeps its room. */
  static MARGIN = 0.25;

  /** A single point has a curve only if there is something to set it against. */
  static isWorthDrawing() {
    return content.axes.length === 2 && Boolean(content.count > 1 || content.present || content.axes[0].bounds);
  }

  constructor(onChoose) {
    this.node = byId("curve");
    this.node.addEventListener("click", (event) => {
      const index = this.nearest(event);
      if (index < content.points.length) onChoose(index);
    });
    this.node.addEventListener("pointermove", (event) => this.hover(event, this.nearest(event)));
    this.node.addEventListener("pointerleave", (event) => this.hover(event, null));
  }

  /** Return the least and the most that an axis shows, as excess over the front's least value. */
  static range({ excess, bounds, present }) {
    const own = Math.max(excess[0], excess.at(-1));
    const within = (value, times) => (own ? clamp(value, -times * own, (times + 1) * own) : value);
    const others = [bounds && Math.min(bounds[0], bounds.at(-1)), present].filter((value) => value !== null);
    const shown = (value) => (within(value, Curve.REACH) === value ? value : within(value, Curve.MARGIN));
    const values = [0, own, ...others.map(shown)];
    return [Math.min(...values), Math.max(...values)];
  }

  draw() {
    const [across, up] = content.axes;
    this.ranges = content.axes.map(Curve.range);
    const width = sizeChart(this.node, Curve.HEIGHT);
    const [top, bottom, right] = [8, Curve.HEIGHT - 42, width - 8];
    const rows = this.ticks(1, 6);
    const left = 32 + Math.max(0, ...rows.map((tick) => textWidth(tick.lines[0])));
    const widest = Math.max(...[0, -1].map((end) => textWidth(grouped(content.points.at(end).values[0]))));
    const columns = this.ticks(0, (right - left) / (widest + 45));
    const scale = ([low, high], from, to) => {
      return (excess) => from + (to - from) * (0.06 + (0.86 * (excess - low)) / (high - low || 1));
    };
    const [x, y] = [scale(this.ranges[0], left, right), scale(this.ranges[1], bottom, top)];
    Object.assign(this, { x, y, left, right, top, bottom, legend: [], labels: [] });
    this.places = content.points.map(({ at }) => [x(across.excess[at]), y(up.excess[at])]);
    const stairs = across.excess.map((value, at) => `${at ? "H" : "M"}${x(value)}${at ? "V" : " "}${y(up.excess[at])}`);
    const radius = this.places.length > 150 ? 1.8 : this.places.length > 40 ? 3 : 4.5;
    this.hovered = svg("circle", { class: "hovered", r: 8, visibility: "hidden" });
    this.chosen = svg("circle", { class: "chosen", r: 7, visibility: "hidden" });
    replace(
      this.node,
      columns.flatMap(({ value, lines }) => [
        svg("path", { class: "grid", d: `M${x(value)} ${top}V${bottom}` }),
        svg("text", { x: Math.min(x(value), width - widest / 2), y: bottom + 16, "text-anchor": "middle" }, lines[0]),
      ]),
      rows.flatMap(({ value, lines }) => [
        svg("path", { class: "grid", d: `M${left} ${y(value)}H${right}` }),
        svg("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, lines[0]),
      ]),
      svg("text", { x: (left + right) / 2, y: Curve.HEIGHT - 4, "text-anchor": "middle" }, across.label),
      svg("text", { transform: `translate(12 ${Curve.HEIGHT / 2}) rotate(-90)`, "text-anchor": "middle" }, up.label),
      this.bounds(),
      svg("path", { class: "stairs", d: stairs.join("") }),
      this.places.map(([cx, cy]) => svg("circle", { class: "dot", cx, cy, r: radius })),
      this.kneeMark(),
      this.onTimeMark(),
      this.presentMark(),
      this.chosen,
      this.hovered,
    );
    replace(byId("curve-legend"), this.legend);
  }

  /** Return an axis's ticks, placed by their excess over its least value. */
  ticks(position, count) {
    const { least, excess, whole } = content.axes[position];
    const [low, high] = this.ranges[position];
    if (high - low <= Math.abs(least) * 1e-12) {
      // Floats cannot tell round numbers apart here, so the ends are labelled with their exact text.
      const ends = [content.points[0], content.points.at(-1)];
      return ends.map(({ at, values }) => ({ value: excess[at], lines: [grouped(values[position])] }));
    }
    const margin = 0.06 * (high - low);
    const ticks = roundTicks(least + low - margin, least + high + margin, count, whole ? 1 : 0);
    return ticks.map((tick) => ({ ...tick, value: tick.value - least }));
  }

  /** Return the area in which there is proved to be no plan, as far as it lies on the chart. */
  bounds() {
    const { left, right, top, bottom } = this;
    const [across, up] = content.axes.map((axis) => axis.bounds);
    if (!across) return null;
    // What lies far outside is brought nearer, but stays outside.
    const xs = across.map((value) => clamp(this.x(value), left - 9, right + 9).toFixed(1));
    const ys = up.map((value) => clamp(this.y(value), top - 9, bottom + 9).toFixed(1));
    const isSeen = xs[0] > left || ys.some((y, at) => y < bottom && (xs[at + 1] ?? right) > left);
    const text = isSeen ? "Proved: no plan lies in this area" : "The proved bound lies off the chart, to the lower left";
    this.legend.push(html("li", {}, isSeen && html("i", { class: "bounds" }), text));
    const edge = `M${left - 9} ${top - 9}${xs.map((x, at) => `H${x}V${ys[at]}`).join("")}H${right + 9}`;
    const area = svg("path", { class: "bounds", d: `${edge}V${bottom + 9}H${left - 9}z`, "clip-path": "url(#frame)" });
    return [svg("clipPath", { id: "frame" }, svg("path", { d: rectangle(left, right, top, bottom) })), area];
  }

  /** Return words beside a place, at the first corner where they stay on the chart and clear of other words. */
  label(x, y, text) {
    const width = 1.15 * textWidth(text);
    const corners = [[x + 12, y - 10], [x + 12, y + 20], [x - 12 - width, y - 10], [x - 12 - width, y + 20]];
    const fits = ([left, base]) => left > 0 && left + width < this.right && base > 12 && base < this.bottom;
    const misses = (other, left, base) =>
      Math.abs(other.base - base) > LINE_HEIGHT || other.left > left + width || other.right < left;
    const isClear = (corner) => this.labels.every((other) => misses(other, ...corner));
    const fitting = corners.filter(fits);
    const [left, base] = fitting.find(isClear) ?? fitting[0] ?? [this.right - width, y + 20];
    this.labels.push({ left, right: left + width, base });
    return svg("text", { class: "mark", x: left, y: base }, text);
  }

  placeOf(number) {
    return this.places[content.points.findIndex((point) => point.number === number)];
  }

  kneeMark() {
    if (!content.knee) return null;
    const [x, y] = this.placeOf(content.knee);
    return [svg("path", { class: "knee", d: `M${x} ${y - 12}l12 12l-12 12l-12 -12z` }), this.label(x, y, words.knee)];
  }

  onTimeMark() {
    if (!content.onTime) return null;
    const [cx, cy] = this.placeOf(content.onTime.number);
    return [svg("circle", { class: "on-time", cx, cy, r: 10 }), this.label(cx, cy, `no late ${nouns.job}`)];
  }

  /** The present plan is the last of the places. If it lies off the chart, it stands at the edge and says so. */
  presentMark() {
    if (!content.present) return null;
    const values = content.axes.map((axis) => axis.present);
    const shown = values.map((value, k) => clamp(value, ...this.ranges[k]));
    const [x, y] = [this.x(shown[0]), this.y(shown[1])];
    this.places.push([x, y]);
    const isOff = shown.some((value, k) => value !== values[k]);
    const where = isOff ? `, off the chart at ${content.present.values.map(grouped).join(" and ")}` : "";
    const square = svg("path", { class: isOff ? "present off" : "present", d: rectangle(x - 5, x + 5, y - 5, y + 5) });
    return [square, this.label(x, y, `present plan${where}`)];
  }

  mark(index) {
    fill(this.chosen, { cx: this.places[index][0], cy: this.places[index][1], visibility: "visible" }, []);
  }

  nearest(event) {
    const [x, y] = pointerIn(this.node, event);
    const distances = this.places.map((place) => Math.hypot(place[0] - x, place[1] - y));
    return distances.indexOf(Math.min(...distances));
  }

  hover(event, index) {
    this.hovered.setAttribute("visibility", index === null ? "hidden" : "visible");
    if (index === null) return showTip(event, null);
    const { number, values, figures } = content.points[index] ?? content.present;
    fill(this.hovered, { cx: this.places[index][0], cy: this.places[index][1] }, []);
    const further = Object.entries(figures ?? {}).map(([name, text]) => `${name}: ${text}`);
    showTip(event, [number ? `${capitalized(words.point)} ${grouped(number)}` : "The present plan", ...valueLines(values), ...further]);
  }
}
