// Screens are built anew after every change, and laid over what is there, so that focus and typing are not disturbed.

import { html } from "../page/common.js";

const HANDLERS = ["onclick", "onchange", "onsubmit"];
/** These follow the work. A field that is given neither shows its `initial` text, and then what the user types. */
const HELD = ["value", "checked"];

/** Return an element. An attribute that is false or missing is left out, and children are text or elements. */
export function make(tag, { initial, ...properties } = {}, ...children) {
  const attributes = Object.entries(properties)
    .filter(([name, value]) => ![...HANDLERS, ...HELD].includes(name) && value !== false && value != null)
    .map(([name, value]) => [name, value === true ? "" : value]);
  const node = html(tag, Object.fromEntries(attributes), children.flat(Infinity));
  for (const name of HANDLERS) node[name] = properties[name] ?? null;
  if (initial) node.defaultValue = initial;
  node.held = Object.fromEntries(HELD.filter((name) => name in properties).map((name) => [name, properties[name]]));
  return Object.assign(node, node.held);
}

/** Make a node's children like these. One with an id keeps its element wherever it moves among them. */
export function patch(parent, ...children) {
  const wanted = children.flat(Infinity).filter(Boolean);
  const kind = (node) => `${node.nodeName} ${node.id ?? ""}`;
  const spare = new Map();
  for (const node of Array.from(parent.childNodes).reverse()) {
    if (!spare.has(kind(node))) spare.set(kind(node), []);
    spare.get(kind(node)).push(node);
  }
  const nodes = wanted.map((node) => {
    const old = spare.get(kind(node))?.pop();
    return old ? updated(old, node) : node;
  });
  for (const node of [...spare.values()].flat()) node.remove();
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = next.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function updated(old, node) {
  if (node.nodeType === Node.TEXT_NODE) {
    if (old.data !== node.data) old.data = node.data;
    return old;
  }
  for (const name of old.getAttributeNames()) {
    if (!node.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of node.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  for (const name of HANDLERS) old[name] = node[name];
  patch(old, Array.from(node.childNodes));
  const isTyping = old === document.activeElement && old.matches("input:not([type=checkbox], [type=radio])");
  if (!isTyping) Object.assign(old, node.held);
  return old;
}
