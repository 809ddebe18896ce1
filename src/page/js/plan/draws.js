// Patrols or actions drawn from a job's strategy.

/** @import { Job, Samples } from "../types.js" */

import { samples } from "../service/api.js";
import { drawsCsv } from "../common/csv.js";
import { find, make, save, setNote, whileBusy } from "../common/dom.js";
import { downloadName } from "../common/format.js";
import { sentence } from "../common/messages.js";
import { day } from "../job/roster.js";

const form = find("#draws-form", HTMLFormElement);
const list = find("#draws-list", HTMLElement);
const notice = find("#draws-error", HTMLElement);
const download = find("#draws-save", HTMLElement);

/** @type {(job: Job, signal: AbortSignal, onDrawn: (draws: Samples) => void) => void} */
export function offerDraws(job, signal, onDrawn) {
  const { id, game, options } = job;
  const patrols = game.type === "security";
  find("#draws-title", HTMLElement).textContent = patrols ? "Draw a roster" : "Draw actions";
  find("#draws-note", HTMLElement).textContent =
    (patrols
      ? `Each day is drawn afresh from the ${options.concept} plan, so one gives away nothing of the next. `
      : `Independent draws from the ${options.concept} strategy. `) +
    `Whoever knows the seed can predict them.` +
    (game.constraints ? " Constraints hold on average, not in each draw." : "");
  const onError = (/** @type {unknown} */ error) =>
    signal.aborted || setNote(notice, sentence(error));
  find("#draws", HTMLElement).hidden = false;
  list.hidden = download.hidden = notice.hidden = true;

  /** @type {Samples} */
  let draws;
  const draw = async () => {
    const count = find("#draws-count", HTMLInputElement).valueAsNumber;
    const seed = find("#draws-seed", HTMLInputElement).value;
    draws = await samples(id, { count, seed: seed ? Number(seed) : undefined });
    if (signal.aborted) return;
    const chips = (/** @type {string[]} */ names) =>
      names.length ? names.map((name) => make("span", "", name)) : ["no patrol"];
    const entries = draws.assignments?.map((units) => [day(units)]) ?? draws.samples.map(chips);
    list.replaceChildren(...entries.map((entry) => make("li", "", ...entry)));
    list.hidden = download.hidden = false;
    notice.hidden = true;
    onDrawn(draws);
  };
  const onSubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    whileBusy(find("button", HTMLElement, form), draw, onError);
  };
  form.addEventListener("submit", onSubmit, { signal });
  const onSave = () =>
    save(drawsCsv(draws), downloadName(job, patrols ? "roster.csv" : "draws.csv"));
  download.addEventListener("click", onSave, { signal });
}
