// Patrols or actions drawn from a job's strategy.

/** @import { Job } from "./types.js" */

import { samples } from "./api.js";
import { find, make, save, whileBusy } from "./dom.js";

const form = find("#draws-form", HTMLFormElement);
const list = find("#draws-list", HTMLElement);
const download = find("#draws-save", HTMLElement);

/**
 * Quotes a name, and keeps a spreadsheet from running it as a formula.
 * @param {string} name
 */
const cell = (name) => `"${name.replace(/^\s*[=+\-@]|^[\t\r]/, "'$&").replaceAll('"', '""')}"`;

/**
 * The draws on the screen. Asking the service for its CSV would draw afresh.
 * @param {string[][]} draws
 * @param {string} noun
 */
function csv(draws, noun) {
  const width = Math.max(1, ...draws.map((names) => names.length));
  const columns = Array.from({ length: width }, (_, index) => index);
  const header = ["draw", ...columns.map((index) => (width > 1 ? `${noun} ${index + 1}` : noun))];
  const rows = draws.map((names, draw) => [
    draw + 1,
    ...columns.map((index) => cell(names[index] ?? "")),
  ]);
  const lines = [header, ...rows].map((row) => `${row.join(",")}\r\n`);
  return new Blob(["\ufeff", ...lines], { type: "text/csv" });
}

/** @type {(job: Job, signal: AbortSignal, onError: (error: unknown) => void) => void} */
export function offerDraws({ id, game, options }, signal, onError) {
  const patrols = game.type === "security";
  find("#draws-title", HTMLElement).textContent = patrols ? "Draw patrols" : "Draw actions";
  find("#draws-note", HTMLElement).textContent =
    `Independent draws from the ${options.concept} ${patrols ? "coverage" : "strategy"}. ` +
    `Whoever knows the seed can predict them.` +
    (game.constraints ? " Constraints hold on average, not in each draw." : "");
  find("#draws", HTMLElement).hidden = false;
  list.hidden = download.hidden = true;

  /** @type {string[][]} */
  let draws = [];
  const draw = async () => {
    const count = find("#draws-count", HTMLInputElement).valueAsNumber;
    const seed = find("#draws-seed", HTMLInputElement).value;
    draws = (await samples(id, { count, seed: seed ? Number(seed) : undefined })).samples;
    if (signal.aborted) return;
    const chips = (/** @type {string[]} */ names) =>
      names.length ? names.map((name) => make("span", "", name)) : ["no patrol"];
    list.replaceChildren(...draws.map((names) => make("li", "", ...chips(names))));
    list.hidden = download.hidden = false;
  };
  const onSubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    whileBusy(find("button", HTMLElement, form), draw, onError);
  };
  form.addEventListener("submit", onSubmit, { signal });
  const onSave = () => save(csv(draws, patrols ? "target" : "action"), `${id}.csv`);
  download.addEventListener("click", onSave, { signal });
}
