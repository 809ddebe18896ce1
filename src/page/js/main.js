// Starts the parts of the page. The address says what is shown: `#id`, or `#id+id` side by side, then
// perhaps `/id` for the batch of a curve; or `#table` for the form's game.

import { startForm } from "./form/form.js";
import { DRAFT, showDraft } from "./form/draft.js";
import { heading } from "./job/header.js";
import { showJobs } from "./job/view.js";
import { startKey } from "./service/key.js";
import { refreshList, showNewest, startList } from "./list.js";

/** @param {boolean} focus Whether to take the keyboard and the screen to the job. */
function route(focus) {
  const [ids, [curve] = []] = location.hash
    .split("/")
    .map((part) => part.match(/[0-9a-f-]{36}/g) ?? []);
  if (location.hash !== DRAFT || !showDraft())
    showJobs(ids.slice(0, 2), { focus, curve, onEnd: refreshList });
  // Someone who is filling in the form is left to it.
  else if (!document.activeElement?.matches("input, textarea")) heading.focus();
  refreshList();
}

startKey(() => {
  showNewest();
  route(false);
});
startList();
startForm((job) => {
  location.hash = job.id;
  showNewest();
});
addEventListener("hashchange", () => route(true));
route(false);
