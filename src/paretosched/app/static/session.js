// The work that is open in this tab. Changes are sent one after another, each with the revision that the tab has seen.

import { closeNotice, showNotice, showRefusal } from "./notice.js";
import { ask, bytesOf } from "./server.js";

export const session = {
  /** The saved work, the examples and the limits. */
  home: null,
  /** What the server has saved, and its reading of that. */
  state: null,
  view: null,
  /** The options with the changes that are still on their way. */
  options: {},
  /** Which rows of the list are on show. */
  rows: { first: 0 },
  /** The plans that were found, and how the search stands, if there is one. */
  plans: null,
  search: null,
  pending: 0,
  onChange: () => {},
};

let turn = Promise.resolve();

export const workPath = (part) => `work/${session.state.id}/${part}`;

/** Do something after all that was asked before it. Tell of a refusal, and return whether there was none. */
export function inTurn(action) {
  session.pending++;
  session.onChange();
  turn = turn.catch(() => {}).then(async () => {
    try {
      await action();
      return true;
    } catch (error) {
      showRefusal(error);
      return false;
    } finally {
      session.pending--;
      if (!session.pending && session.state) session.options = session.state.options;
      session.onChange();
    }
  });
  return turn;
}

export async function loadView() {
  session.view = await ask("GET", workPath("view"), session.rows);
  session.rows = { first: session.view.table?.first ?? 0 };
}

/** Take the work's state. Its plans come first, since another tab may have found new ones that the state is about. */
async function takeState(state) {
  const { id, found } = state;
  if (found?.id !== session.plans?.id) {
    session.plans = found && { id: found.id, ...(await ask("GET", `work/${id}/plans`, { found: found.id })) };
  }
  session.state = state;
}

export function closeWork() {
  Object.assign(session, { state: null, view: null, options: {}, rows: { first: 0 } });
  Object.assign(session, { plans: null, search: null });
}

export async function openWork(id) {
  closeWork();
  session.state = await ask("GET", `work/${id}`);
  session.options = session.state.options;
  session.onChange();
  await loadView();
  await takeState(session.state);
}

/** Take what a search has saved, and any change that another tab has made since. */
export async function reloadState() {
  const { id, revision } = session.state;
  await takeState(await ask("GET", `work/${id}`));
  if (session.state.revision !== revision) await loadView();
}

/** Send a change, take the work's new state, and show what the server has to say of it. */
export async function send(method, part, query = {}, body = undefined) {
  await takeState(await ask(method, workPath(part), { revision: session.state.revision, ...query }, body));
  if (session.state.said?.length) showNotice(session.state.said.join(" "), { kind: "warning" });
  else closeNotice();
}

/** Set some options. The screen shows them at once, and their effect when the server has read the list again. */
export function setOptions(changes) {
  session.options = { ...session.options, ...changes };
  return inTurn(() => saveOptions(changes));
}

export async function saveOptions(changes) {
  await send("PUT", "options", {}, JSON.stringify({ ...session.state.options, ...changes }));
  await loadView();
}

export const listOption = (name) => session.options[name] ?? [];
export const addToOption = (name, entry) => setOptions({ [name]: [...new Set([...listOption(name), entry])] });
export const removeFromOption = (name, entry) =>
  setOptions({ [name]: listOption(name).filter((each) => each !== entry) });

export function showRows(rows) {
  return inTurn(() => {
    session.rows = rows;
    return loadView();
  });
}

/** Send a file as the "list", the "settings", or one of the "tables/...". */
export function upload(part, file) {
  return inTurn(async () => {
    await send("PUT", part, { name: file.name }, await bytesOf(file, session.home.limits.upload));
    await loadView();
  });
}
