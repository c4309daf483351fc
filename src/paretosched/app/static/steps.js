// The six steps, the address of each, and the bar that leads to them.

import { button } from "./controls.js";
import { make } from "./elements.js";
import { session } from "./session.js";

const STEPS = {
  list: "Orders",
  shop: "Shop",
  goals: "Goals",
  plans: "Plans",
  adjust: "Adjust",
  files: "Hand out",
};

/** Return the work and the step that the address names. */
export function place() {
  const [, id, step] = location.hash.match(/^#([\w-]+)\/(\w+)$/) ?? [];
  return { id, step: id && (Object.hasOwn(STEPS, step) ? step : "list") };
}

export const addressOf = (step, id = place().id) => `#${id}/${step}`;
export const goTo = (step, id) => (location.hash = addressOf(step, id));
export const nextButton = (text, step, more) =>
  button(text, () => goTo(step), { id: "go-on", class: "primary", ...more });

export function shell() {
  const { state, pending } = session;
  const brand = make("a", { id: "brand", href: "#" }, "paretosched");
  if (!state) return [make("div", { class: "bar" }, brand)];
  const link = ([step, title], at) => {
    const look = { href: addressOf(step), "aria-current": step === place().step && "step" };
    return make("li", {}, make("a", look, make("b", {}, String(at + 1)), title));
  };
  return [
    make(
      "div",
      { class: "bar" },
      brand,
      make("span", { id: "work-name" }, state.name),
      make("span", { id: "saving", class: "quiet" }, pending ? "Working…" : "Saved"),
      make("a", { href: "#" }, "All saved work"),
    ),
    make("nav", { "aria-label": "Steps" }, make("ol", {}, Object.entries(STEPS).map(link))),
  ];
}
