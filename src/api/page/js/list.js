// The list of jobs.

/** @import { ListedJob } from "./types.js" */

import { list } from "./api.js";
import { find, make, setNote } from "./dom.js";
import { number, sentence, state, title } from "./format.js";

const PAGE_SIZE = "8";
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

/** @param {ListedJob} job */
function row(job) {
  const created = new Date(job.created_at);
  const today = created.toDateString() === new Date().toDateString();
  const when = created.toLocaleString([], today ? { timeStyle: "short" } : { dateStyle: "medium" });
  const value = job.result?.value ?? null;
  const worth = value === null ? "" : ` value ${number(value)}`;
  const badge = make("span", "badge", state(job));
  badge.dataset.state = state(job);
  const detail = make("span", "muted small", `${job.options.concept}${worth} · ${when}`);
  const link = make("a", "", make("span", "title", title(job)), detail, badge);
  link.href = `#${job.id}`;
  link.setAttribute("aria-current", `${location.hash.includes(job.id)}`);
  return make("li", "", link);
}

/** @param {ListedJob[]} jobs */
function show(jobs) {
  const items = jobs.map(row);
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
  const query = new URLSearchParams({ limit: PAGE_SIZE });
  if (trail.length) query.set("cursor", trail[trail.length - 1]);
  waiting = true;
  const page = await list(query).catch((error) => ({ jobs: [], next_cursor: null, error }));
  if (request !== latestRequest) return;
  waiting = false;
  show(page.jobs);
  setNote(note, "error" in page ? sentence(page.error) : page.jobs.length ? "" : "No jobs yet.");
  nextCursor = page.next_cursor;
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
