// Showing the screen that the address names, and keeping it up to date.

import { byId } from "../page/common.js";
import { adjustScreen } from "./adjust-screen.js";
import { loadChartMarkup, showCharts } from "./charts.js";
import { buttonRow, hint } from "./controls.js";
import { make, patch } from "./elements.js";
import { filesScreen } from "./files-screen.js";
import { goalsScreen } from "./goals-screen.js";
import { homeScreen } from "./home-screen.js";
import { listScreen } from "./list-screen.js";
import { closeNotice, showNotice } from "./notice.js";
import { plansScreen } from "./plans-screen.js";
import { searchScreen, watchSearch } from "./search.js";
import { ask } from "./server.js";
import { closeWork, inTurn, openWork, session } from "./session.js";
import { shopScreen } from "./shop-screen.js";
import { place, shell } from "./steps.js";

const SCREENS = {
  list: listScreen,
  shop: shopScreen,
  goals: goalsScreen,
  plans: plansScreen,
  adjust: adjustScreen,
  files: filesScreen,
};

let shownAddress = null;

/** A screen has a `title`, and may have a `lead`, `actions`, parts `above` and `below` the charts, and `onFile`. */
function currentScreen() {
  const { id, step } = place();
  if (!id && session.home) return homeScreen();
  if (!id || session.state?.id !== id || !session.view) {
    const back = make("a", { href: "#" }, "Go to all saved work");
    return session.pending ? { title: "Opening…" } : { title: "This work cannot be opened", above: back };
  }
  return session.search ? searchScreen() : SCREENS[step]();
}

function render() {
  const { title, lead, actions, above, below, charts } = currentScreen();
  const hadFocus = document.activeElement;
  document.body.dataset.charts = charts ?? "none";
  document.body.setAttribute("aria-busy", session.pending > 0);
  document.title = `${title} · paretosched`;
  patch(byId("shell"), shell());
  const heading = make("div", {}, make("h1", { id: "title", tabindex: -1 }, title), lead && hint(lead));
  patch(byId("head"), heading, buttonRow(actions));
  patch(byId("above"), above);
  patch(byId("below"), below);
  showCharts(charts);
  if (shownAddress !== location.hash) {
    shownAddress = location.hash;
    scrollTo(0, 0);
    byId("title").focus({ preventScroll: true });
  } else if (!hadFocus.isConnected) byId("title").focus({ preventScroll: true });
}

function follow() {
  const { id } = place();
  if (id && id === session.state?.id) return render();
  closeNotice();
  inTurn(async () => {
    if (!id) closeWork();
    if (!id || !session.home) session.home = await ask("GET", "work");
    await loadChartMarkup();
    if (id) await openWork(id);
    if (session.state?.isSearching) watchSearch();
  });
}

/** A file may be dropped anywhere. Where none is of use, the browser must still not leave the app to show it. */
function takeDrops() {
  const hasFiles = (event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    document.body.classList.remove("dropping");
    const { onFile } = currentScreen();
    const { files } = event.dataTransfer;
    if (onFile && files.length === 1) onFile(files[0]);
    else if (onFile) showNotice("Drop one file at a time.");
    else showNotice("To use this file, drop it on Orders, or choose it with one of the buttons.", { kind: "warning" });
  });
}

session.onChange = render;
addEventListener("hashchange", follow);
takeDrops();
follow();
