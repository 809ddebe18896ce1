// The frame of the view: what it is about, and any error.

/** @import { Job } from "../types.js" */

import { find, make, setNote, setText } from "../common/dom.js";
import { labels, title } from "../common/format.js";
import { sentence } from "../common/messages.js";
import { showReading } from "./reading.js";

const article = find("#job", HTMLElement);
const notice = find("#job-error", HTMLElement);
export const heading = find("#job-title", HTMLElement);

let current = new AbortController();

/** @param {unknown} error Null clears the message. */
export const showError = (error) => setNote(notice, error ? sentence(error) : "");

/** Empties the view. The signal aborts when it is next emptied. */
export function clearView() {
  current.abort();
  current = new AbortController();
  showError(null);
  find("#outcomes", HTMLElement).replaceChildren();
  const parts = document.querySelectorAll("#welcome, #job, #job section, #job-nav, #job-actions");
  for (const part of parts) part.setAttribute("hidden", "");
  document.title = "firstmover";
  return current.signal;
}

/** @type {(job: Job, description: string) => void} */
export function showHeading(job, description) {
  setText(heading, title(job));
  document.title = `${title(job)} · firstmover`;
  const tags = labels(job).map((label) => make("span", "tag", label));
  find("#job-size", HTMLElement).replaceChildren(
    description === title(job) ? "" : description,
    ...tags,
  );
  // Of a revision, the service only says that it is one.
  showReading(job.game, !job.from);
  article.hidden = false;
}

// The address names the jobs on view, so these cannot be links.
for (const button of find("#job-nav", HTMLElement).querySelectorAll("button")) {
  button.addEventListener("click", () => {
    const part = find(`#${button.value}`, HTMLElement);
    part.scrollIntoView();
    part.focus({ preventScroll: true });
  });
}
