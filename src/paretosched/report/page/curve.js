// The front as a staircase with a dot for each point on offer.

class Curve {
  static HEIGHT = 310;

  constructor(onChoose) {
    this.node = byId("curve");
    this.node.addEventListener("click", (event) => onChoose(this.nearest(event)));
    this.node.addEventListener("pointermove", (event) => this.hover(event, this.nearest(event)));
    this.node.addEventListener("pointerleave", (event) => this.hover(event, null));
  }

  draw() {
    const [across, up] = content.axes;
    const width = sizeChart(this.node, Curve.HEIGHT);
    const [top, bottom, right] = [8, Curve.HEIGHT - 42, width - 8];
    const rows = Curve.ticks(1, 6);
    const left = 32 + Math.max(0, ...rows.map((tick) => textWidth(tick.lines[0])));
    const widest = Math.max(...[0, -1].map((end) => textWidth(grouped(content.points.at(end).values[0]))));
    const columns = Curve.ticks(0, (right - left) / (widest + 45));
    const scale = (axis, from, to) => {
      const range = Math.max(axis.excess[0], axis.excess.at(-1)) || 1;
      return (excess) => from + (to - from) * (0.06 + (0.86 * excess) / range);
    };
    const [x, y] = [scale(across, left, right), scale(up, bottom, top)];
    this.places = content.points.map(({ at }) => [x(across.excess[at]), y(up.excess[at])]);
    const stairs = across.excess.map((value, at) => `${at ? "H" : "M"}${x(value)}${at ? "V" : " "}${y(up.excess[at])}`);
    const radius = this.places.length > 150 ? 1.8 : this.places.length > 40 ? 3 : 4.5;
    this.hovered = svg("circle", { class: "hovered", r: 8, visibility: "hidden" });
    this.chosen = svg("circle", { class: "chosen", r: 7 });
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
      svg("path", { class: "stairs", d: stairs.join("") }),
      this.places.map(([cx, cy]) => svg("circle", { class: "dot", cx, cy, r: radius })),
      this.kneeMark(),
      this.chosen,
      this.hovered,
    );
  }

  /** Return an axis's ticks, placed by their excess over its least value. */
  static ticks(position, count) {
    const { least, excess, whole } = content.axes[position];
    const range = Math.max(excess[0], excess.at(-1));
    if (range <= Math.abs(least) * 1e-12) {
      // Floats cannot tell round numbers apart here, so the ends are labelled with their exact text.
      const ends = [content.points[0], content.points.at(-1)];
      return ends.map(({ at, values }) => ({ value: excess[at], lines: [grouped(values[position])] }));
    }
    const ticks = roundTicks(least - 0.06 * range, least + 1.06 * range, count, whole ? 1 : 0);
    return ticks.map((tick) => ({ ...tick, value: tick.value - least }));
  }

  kneeMark() {
    const [x, y] = this.places[content.points.findIndex((point) => point.number === content.knee)];
    return [
      svg("path", { class: "knee", d: `M${x} ${y - 12}l12 12l-12 12l-12 -12z` }),
      svg("text", { class: "mark", x: x + 12, y: y - 10 }, "knee"),
    ];
  }

  mark(index) {
    fill(this.chosen, { cx: this.places[index][0], cy: this.places[index][1] }, []);
  }

  nearest(event) {
    const [x, y] = pointerIn(this.node, event);
    const distances = this.places.map((place) => Math.hypot(place[0] - x, place[1] - y));
    return distances.indexOf(Math.min(...distances));
  }

  hover(event, index) {
    this.hovered.setAttribute("visibility", index === null ? "hidden" : "visible");
    if (index === null) return showTip(event, null);
    const { number, values } = content.points[index];
    fill(this.hovered, { cx: this.places[index][0], cy: this.places[index][1] }, []);
    showTip(event, [`Point ${grouped(number)}`, ...content.axes.map((axis, k) => `${axis.name}: ${grouped(values[k])}`)]);
  }
}
