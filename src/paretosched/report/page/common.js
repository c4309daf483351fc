// Elements, numbers and the tooltip. Users' text enters the page only as text nodes, never as markup.

export const byId = (id) => document.getElementById(id);
export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const capitalized = (text) => text[0].toUpperCase() + text.slice(1);
export const clipped = (text, length) => (text.length > length ? `${text.slice(0, length)}…` : text);

export function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "style") node.style.cssText = value; // The app's security policy forbids it as an attribute.
    else node.setAttribute(name, value);
  }
  for (const child of children.flat()) if (child) node.append(child);
  return node;
}

export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS(byId("curve").namespaceURI, tag), attributes, children);

export function replace(node, ...children) {
  node.replaceChildren();
  fill(node, {}, children);
}

export const andMore = (count) => `and ${grouped(count)} more`;

/** Add thousands separators to a number's text, which may have more digits than a float. */
export const grouped = (number) => String(number).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));

export const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Return a unit as it stands after this number. */
export const unitAfter = (text, unit) => (unit ? ` ${text === "1" ? unit.slice(0, -1) : unit}` : "");

/** Return about `count` round numbers between two, each with its label. */
export function roundTicks(low, high, count, finest) {
  const rough = Math.max((high - low) / Math.max(count, 1), finest);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const places = clamp(-Math.floor(Math.log10(step) + 1e-9), 0, 100);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => {
    const value = (first + index) * step;
    return { value, lines: [grouped(value.toFixed(places))] };
  });
}

/** Return how many of the ascending values are at most `value`. */
export function rank(values, value) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "12px system-ui, sans-serif";
export const textWidth = (text) => ruler.measureText(text).width;

/** Return a chart's width in pixels. On paper, it does not depend on the window. */
export function chartWidth(node) {
  const onPaper = document.body.classList.contains("printing");
  return onPaper ? Number(node.dataset.printWidth) : Math.max(node.getBoundingClientRect().width, 240);
}

/** Give a chart its size in pixels, and return its width. */
export function sizeChart(node, height) {
  const width = chartWidth(node);
  node.setAttribute("viewBox", `0 0 ${width} ${height}`);
  return width;
}

export function pointerIn(node, event) {
  const box = node.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

export function showTip(event, lines) {
  const tip = byId("tip");
  tip.hidden = !lines;
  if (!lines) return;
  replace(tip, lines.map((line) => html("div", {}, clipped(line, 300))));
  const below = event.clientY + 18 + tip.offsetHeight < innerHeight;
  tip.style.left = `${clamp(event.clientX + 14, 0, document.documentElement.clientWidth - tip.offsetWidth - 8)}px`;
  tip.style.top = `${below ? event.clientY + 18 : event.clientY - tip.offsetHeight - 10}px`;
}

// After a tap, the tip stays until the next one or until the page scrolls.
for (const type of ["scroll", "pointerdown"]) addEventListener(type, () => (byId("tip").hidden = true), true);
