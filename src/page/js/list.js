// The list of jobs.

/** @import { ListedJob } from "./types.js" */

import { READING_LABEL, hasEnded, list } from "./service/api.js";
import { find, make, setNote } from "./common/dom.js";
import { counted, figure, labels, resources, state, title } from "./common/format.js";
import { sentence } from "./common/messages.js";

const PAGE_SIZE = 8;
/** The jobs of a curve take one row, so a page may need a few requests. */
const MAX_REQUESTS = 6;
const REFRESH_MILLISECONDS = 2000;

const rows = find("#job-list", HTMLElement);
const note = find("#jobs-note", HTMLElement);
const newer = find("#newer", HTMLElement);
const older = find("#older", HTMLElement);

/** The cursors that led to this page. */
const trail = /** @type {string[]} */ ([]);
let nextCursor = /** @type {string | null} */ (null);
let latestRequest = 0;
let waiting = false;
let shown = "";

/** @type {(job: ListedJob, label: string) => boolean} */
const has = (job, label) => !Array.isArray(job.labels) && Object.hasOwn(job.labels, label);

/** @param {ListedJob} job */
const isOnCurve = (job) => !!job.batch && !!job.from && has(job, "curve");

/**
 * A job that only reads a file is soon gone, unless its tab was closed, and then it must be seen.
 * @param {ListedJob} job
 */
const isNew = (job) => Date.now() - Date.parse(job.created_at) < 60_000;

/** @param {ListedJob[]} jobs One job, or those of a curve. */
function row(jobs) {
  const [job] = jobs;
  const created = new Date(job.created_at);
  const today = created.toDateString() === new Date().toDateString();
  const when = created.toLocaleString([], today ? { timeStyle: "short" } : { dateStyle: "medium" });
  const { concept } = job.options;
  const isCurve = isOnCurve(job);
  const facts = isCurve
    ? [`curve of ${counted(jobs.length, "job")}`]
    : [resources(job.game), `${concept} ${figure(job)}`.trim()];
  const status = isCurve ? (jobs.every(hasEnded) ? "ended" : "running") : state(job);
  const badge = make("span", "badge", status);
  badge.dataset.state = status;
  const tags = isCurve ? [] : [...(job.from ? ["revision"] : []), ...labels(job)];
  const link = make(
    "a",
    "",
    make("span", "title", title(job)),
    badge,
    make("span", "facts muted small", facts.filter(Boolean).join(" · ")),
    make("span", "tags muted small", when, ...tags.map((tag) => make("span", "tag", tag))),
  );
  link.href = isCurve
    ? `#${job.from}/${job.batch}`
    : job.from
      ? `#${job.id}+${job.from}`
      : `#${job.id}`;
  link.setAttribute("aria-current", `${location.hash.includes((isCurve && job.batch) || job.id)}`);
  return make("li", "", link);
}

/** @param {string | null} cursor */
async function fetchPage(cursor) {
  /** @type {Map<string, ListedJob[]>} */
  const entries = new Map();
  for (let requests = 0; requests < MAX_REQUESTS; requests++) {
    const query = new URLSearchParams({ limit: `${PAGE_SIZE}` });
    if (cursor) query.set("cursor", cursor);
    const { jobs, next_cursor } = await list(query);
    for (const job of jobs.filter((job) => !(has(job, READING_LABEL) && isNew(job)))) {
      const key = (isOnCurve(job) && job.batch) || job.id;
      entries.set(key, [...(entries.get(key) ?? []), job]);
    }
    cursor = next_cursor;
    if (!cursor || (entries.size >= PAGE_SIZE && !isOnCurve(jobs[jobs.length - 1]))) break;
  }
  return { entries: [...entries.values()], cursor };
}

/** @param {ListedJob[][]} entries */
function show(entries) {
  const items = entries.map(row);
  const content = items.map((item) => item.outerHTML).join("");
  if (content === shown) return;
  shown = content;
  const focused = rows.querySelector("a:focus")?.getAttribute("href");
  rows.replaceChildren(...items);
  [...rows.querySelectorAll("a")]
    .find((link) => link.hash === focused)
    ?.focus({ preventScroll: true });
}

export async function refreshList() {
  const request = ++latestRequest;
  waiting = true;
  const page = await fetchPage(trail.at(-1) ?? null).catch((error) => ({
    entries: [],
    cursor: null,
    error,
  }));
  if (request !== latestRequest) return;
  waiting = false;
  show(page.entries);
  setNote(note, "error" in page ? sentence(page.error) : page.entries.length ? "" : "No jobs yet.");
  nextCursor = page.cursor;
  older.hidden = !nextCursor;
  newer.hidden = !trail.length;
}

export function showNewest() {
  trail.length = 0;
  refreshList();
}

export function startList() {
  older.addEventListener("click", () => {
    if (nextCursor) trail.push(nextCursor);
    nextCursor = null;
    refreshList();
  });
  newer.addEventListener("click", () => {
    trail.pop();
    refreshList();
  });
  setInterval(() => document.hidden || waiting || refreshList(), REFRESH_MILLISECONDS);
}
