// Step 4: the plans that were found, and what is proved of them.

import { counted } from "../page/common.js";
import { card, hint } from "./controls.js";
import { make } from "./elements.js";
import { unsettledScreen } from "./goals-screen.js";
import { faultBoxes } from "./messages.js";
import { searchButton } from "./search.js";
import { session } from "./session.js";
import { nextButton } from "./steps.js";

/** Return why the last search gave no plan, if it did not. */
export function failureBox() {
  const { failure } = session.state;
  if (!failure) return null;
  const kept = session.plans && hint("The plans below are those from before.");
  const look = { id: "failure", class: "box fault", role: "alert" };
  return make("div", look, make("h2", {}, "The search gave no plan"), make("p", {}, failure), kept);
}

export const isOutOfDate = () => !session.state.found.isCurrent;

export function outOfDateBox(text) {
  return isOutOfDate() && make("div", { id: "out-of-date", class: "box warning" }, make("p", {}, text));
}

/** Return the screen for a step that needs plans, while there are none. */
export function noPlansScreen(title) {
  if (!session.view.problem) return unsettledScreen(title);
  const empty = card("no-plans", "No plans yet", hint("Find plans for the list and the goals as they stand."));
  return { title, actions: searchButton("Find plans", "plans"), above: failureBox() || empty };
}

export function statementLine() {
  const { statement, status } = session.plans;
  return make("p", { id: "statement", class: status }, statement);
}

export function plansScreen() {
  const title = "Pick a plan";
  if (!session.plans) return noPlansScreen(title);
  const { status, notes, warnings, content: shown } = session.plans;
  const again = session.view.problem && (isOutOfDate() || status !== "exact");
  const details = make("details", {}, make("summary", {}, `${counted(warnings.length, "warning")} about the input`));
  details.append(make("ul", {}, warnings.map((text) => make("li", {}, text))));
  return {
    title,
    lead: shown.count > 1 ? "Each dot is a plan. Click one, or use ← and →. Your pick is saved." : notes[0],
    actions: [
      again && searchButton(isOutOfDate() ? "Plan again" : "Search on", "plans", { class: isOutOfDate() && "primary" }),
      nextButton("Next: adjust this plan", "adjust", { class: !isOutOfDate() && "primary" }),
    ],
    above: [
      faultBoxes(),
      failureBox(),
      outOfDateBox("You have changed something since these plans were found. Plan again to take it in."),
      statementLine(),
    ],
    below: make("footer", { class: "quiet" }, notes.map((note) => make("p", {}, note)), warnings.length > 0 && details),
    charts: "plans",
  };
}
