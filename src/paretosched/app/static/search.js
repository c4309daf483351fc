// The search while it runs: starting it, following it, and stopping it.

import { counted } from "../page/common.js";
import { button, hint } from "./controls.js";
import { make } from "./elements.js";
import { showRefusal } from "./notice.js";
import { ask, request } from "./server.js";
import { inTurn, reloadState, send, session, workPath } from "./session.js";
import { goTo } from "./steps.js";

/** Milliseconds between two looks at a search. They grow from the first to the last. */
const [FIRST_PAUSE, LAST_PAUSE] = [80, 400];

export function searchButton(text, step, more = {}) {
  const start = async () => {
    if (await inTurn(startSearch)) goTo(step);
  };
  return button(text, start, { id: "search-plans", class: "primary", ...more });
}

export async function startSearch() {
  await send("POST", "search");
  watchSearch();
}

const isUnderWay = ({ state }) => state === "waiting" || state === "running";

/** Follow the search until it ends or the work is closed, and then take what it found. */
export async function watchSearch() {
  const path = workPath("search");
  const search = (session.search = { state: "running", values: [], bounds: [], seconds: 0 });
  try {
    for (let pause = FIRST_PAUSE; session.search === search && isUnderWay(search); pause *= 1.15) {
      session.onChange();
      await new Promise((resume) => setTimeout(resume, Math.min(pause, LAST_PAUSE)));
      const now = await ask("GET", path);
      Object.assign(search, now, now.values?.length ? {} : { values: search.values, bounds: search.bounds });
    }
  } catch (error) {
    session.search = null;
    session.onChange();
    return showRefusal(error);
  }
  inTurn(async () => {
    if (session.search !== search) return;
    try {
      await reloadState();
    } finally {
      session.search = null;
    }
  });
}

export function searchScreen() {
  const { values, seconds, gap, stopping } = session.search;
  const limit = session.options.time_limit ?? session.state.usualSeconds;
  // The button stands where the search was started, so the second click of a double click must not count.
  const stop = ({ detail }) => detail > 1 || request("DELETE", workPath("search")).catch(showRefusal);
  const text = stopping ? "Stopping…" : values.length ? "Stop and pick a plan" : "Stop";
  const found = `${counted(values.length, "plan")} so far.${gap ? ` Proved to be within ${gap} of the best.` : ""}`;
  return {
    title: "Finding plans",
    lead: "Stop as soon as you are content. The plans found so far are kept.",
    actions: button(text, stop, { id: "search-plans", class: "primary" }),
    above: make(
      "section",
      { id: "searching" },
      make("p", { id: "standing" }, values.length ? found : waitingText(session.search)),
      make("progress", { max: limit || 1, value: seconds, "aria-label": "Time used" }),
      hint(`${Math.floor(seconds)} of at most ${limit} seconds`),
    ),
    charts: values[0]?.length === 2 && session.view.problem ? "live" : null,
  };
}

function waitingText({ state, ahead, compiling }) {
  if (state === "waiting" && ahead) return `Waiting for ${ahead === 1 ? "another search" : `${ahead} other searches`}.`;
  if (compiling) return "Getting ready for this kind of shop. That happens once, and takes up to a minute or two.";
  return "Looking for the first plans…";
}
