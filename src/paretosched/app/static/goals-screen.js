// Step 3: the two goals, and how long to search.

import { button, dropDown, hint, labelled, radio } from "./controls.js";
import { make } from "./elements.js";
import { faultBoxes } from "./messages.js";
import { searchButton } from "./search.js";
import { session, setOptions } from "./session.js";
import { nextButton } from "./steps.js";

const SEARCH_TIMES = [[5, "5 seconds"], [30, "30 seconds"], [120, "2 minutes"], [600, "10 minutes"]];

let showsAllGoals = false;

/** Return the screen for a step that needs a list that can be planned. */
export function unsettledScreen(title) {
  return { title, actions: nextButton("Back to the orders", "list"), above: faultBoxes() };
}

export function goalsScreen() {
  const title = "Choose two goals";
  if (!session.view.problem) return unsettledScreen(title);
  const { offered, chosen: read } = session.view.problem.goals;
  const chosen = (session.pending && session.options.objectives) || read;
  const listed = offered.filter(({ value, isUsual }) => isUsual || showsAllGoals || chosen.includes(value));
  const toggle = () => {
    showsAllGoals = !showsAllGoals;
    session.onChange();
  };
  const column = (at, legend) => {
    const pick = (value) => () => {
      const other = chosen[1 - at] === value ? chosen[at] : chosen[1 - at];
      setOptions({ objectives: (at ? [other, value] : [value, other]).filter(Boolean) });
    };
    const option = ({ value, wish, meaning }) => {
      const words = make("span", {}, make("b", {}, wish), hint(meaning));
      return radio(`goal-${at}`, words, (chosen[at] ?? "") === value, pick(value));
    };
    const none = { value: "", wish: "Nothing else", meaning: "Find one plan, for the first goal alone." };
    const options = at ? [...listed.filter(({ value }) => value !== chosen[0]), none] : listed;
    return make("section", {}, make("fieldset", { class: "goals" }, make("legend", {}, legend), options.map(option)));
  };
  const wishes = chosen.map((value) => offered.find((each) => each.value === value)?.wish).filter(Boolean);
  return {
    title,
    lead: "Goals pull against each other. You get a range of plans, from the best for one to the best for the other.",
    actions: searchButton("Find plans", "plans"),
    above: [
      make("section", { id: "aim" }, make("h2", {}, wishes.join(" ↔ ")), searchTimeField()),
      make("div", { id: "goal-lists", class: "columns" }, column(0, "I want"), column(1, "and also")),
      make("p", { id: "more-goals" }, button(showsAllGoals ? "Show fewer goals" : "Show more goals", toggle)),
    ],
  };
}

function searchTimeField() {
  const seconds = session.options.time_limit ?? session.state.usualSeconds;
  const own = SEARCH_TIMES.some(([each]) => each === seconds) ? [] : [[seconds, `${seconds} seconds`]];
  const onchange = ({ target }) => setOptions({ time_limit: Number(target.value) });
  const chooser = dropDown({ id: "search-time", value: seconds, onchange }, [...own, ...SEARCH_TIMES]);
  return labelled("Search for up to", chooser);
}
