// Starts the parts of the page. The address says what is shown: `#id`, or `#id+id` side by side.

import { startForm } from "./form.js";
import { showJobs } from "./job.js";
import { startKey } from "./key.js";
import { refreshList, showNewest, startList } from "./list.js";

/** @param {boolean} focus Whether to take the keyboard and the screen to the job. */
function route(focus) {
  const ids = location.hash.match(/[0-9a-f-]{36}/g) ?? [];
  showJobs(ids.slice(0, 2), { focus, onEnd: refreshList });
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
