// The one message at the foot of the window, for whatever was refused or needs telling.

import { byId, replace } from "../page/common.js";
import { button, buttonRow } from "./controls.js";
import { make } from "./elements.js";
import { Refused } from "./server.js";

const CHANGED_ELSEWHERE = 412;

export function showNotice(text, { kind = "fault", action } = {}) {
  const close = button("Close", closeNotice);
  replace(byId("notice"), make("div", { class: `box ${kind}` }, make("p", {}, text), buttonRow(action, close)));
}

export const closeNotice = () => replace(byId("notice"));

/** Tell the planner of a refusal. Any other error is a fault of the app. */
export function showRefusal(error) {
  if (!(error instanceof Refused)) {
    showNotice("The app has a fault. Reload the page: your work is saved.");
    throw error;
  }
  const reload = button("Load the latest", () => location.reload(), { class: "primary" });
  showNotice(error.message, { action: error.status === CHANGED_ELSEWHERE && reload });
}
