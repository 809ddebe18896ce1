// The table of a job's targets. Solving it again makes a revision of that job.

/** @import { Job, Security } from "../types.js" */

import { newKey, revise } from "../service/api.js";
import { Edits } from "./edits.js";
import { TargetTable } from "./table.js";

/** Edits that are not solved yet, by job. They are still there after a look at another job. */
const unsolved = /** @type {Map<string, Edits>} */ (new Map());

addEventListener("beforeunload", (event) => unsolved.size && event.preventDefault());

/** @type {(job: Job, game: Security, signal: AbortSignal) => void} */
export function offerRevision(job, game, signal) {
  let key = newKey();
  /** @param {Edits} edits */
  const onEdit = (edits) => {
    key = newKey();
    if (edits.touched) unsolved.set(job.id, edits);
    else unsolved.delete(job.id);
  };
  /** @param {Edits} edits */
  const onSolve = async (edits) => {
    const { id } = await revise(job, edits.patch(), key);
    unsolved.delete(job.id);
    if (!signal.aborted) location.hash = `${id}+${job.id}`;
  };
  const use = { action: "Solve again", hasCounts: true, onEdit, onSolve };
  new TargetTable(unsolved.get(job.id) ?? new Edits(game), use, signal);
}
