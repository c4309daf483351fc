// The result that is on show, and what follows from it. The page has just one; the app changes it with `setContent`.

const USUAL_WORDS = {
  point: "point",
  knee: "knee",
  front: "front",
  kneeTitle: "The knee",
  unpicked: ", shown first as none was picked",
  single: "The front is a single point.",
};

export let content, nouns, words, work, clock, stepsPerUnit, hasSteps, stepCells, jobNames, namePrefix;
/** For each row of the table of jobs, its order. */
export let orderOf;

/** Return a column that is the same in every plan, as a text for each job, if the problem has it. */
export const cellsOf = (field) => work.columns.find((column) => column.field === field)?.cells;

/** Return the start that all names share, up to a mark or a space: "WO-" of WO-3001 and WO-3002. */
function sharedPrefix(names) {
  let prefix = names[0];
  for (const name of names) while (!name.startsWith(prefix)) prefix = prefix.slice(0, -1);
  return prefix.match(/^.*[-_/. ]/)?.[0] ?? "";
}

export function setContent(data) {
  content = data;
  nouns = content.nouns;
  words = { ...USUAL_WORDS, ...content.words };
  work = content.work;
  clock = work?.clock;
  stepsPerUnit = 10 ** (work?.decimals ?? 0);
  hasSteps = Boolean(work?.orders?.columns);
  stepCells = work && cellsOf("step");
  jobNames = work?.columns[0].cells.map((name) => name.slice(0, 200));
  namePrefix = work && sharedPrefix(jobNames);
  orderOf = new Int32Array(work?.shortest.length ?? 0);
  work?.orders?.rows.forEach((rows, order) => rows.forEach((job) => (orderOf[job] = order)));
}
