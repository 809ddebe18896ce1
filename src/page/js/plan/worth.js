// What a plan of the user's own is worth, in words.

/** @import { Evaluation, Job } from "../types.js" */

import { make } from "../common/dom.js";
import { counted, listed, number } from "../common/format.js";
import { words } from "../job/verdict.js";

/** @type {(own: number, solved: number | null) => string} */
function comparison(own, solved) {
  if (solved === null) return "";
  if (own === solved) return ", the same as the solved plan";
  const way = own < solved ? "less" : "more";
  return `, which is ${number(Math.abs(own - solved))} ${way} than the solved plan`;
}

/** @type {(job: Job, evaluation: Evaluation) => HTMLElement[]} */
export function worth(job, { worst, best, cost, violated_constraints, violated_coverage }) {
  const { followers } = words(job);
  const { names, strategy_value: solved = null } = job.result ?? {};
  const notices = [];
  if (violated_coverage.length) {
    const targets = violated_coverage.map((at) => names?.strategy[at] ?? "");
    notices.push(`It breaks the least or the most coverage allowed at ${listed(targets, 5)}.`);
  }
  if (violated_constraints.length)
    notices.push(`It breaks ${counted(violated_constraints.length, "constraint")} of the game.`);
  const warnings = notices.map((text) => make("p", "notice", text));
  if (!worst || !best) {
    const text = `Against your plan the ${followers} never settle, so it guarantees nothing.`;
    return [make("p", "", text), ...warnings];
  }
  const isHopeful = job.options.concept === "optimistic";
  const guarantee = make(
    "p",
    "",
    "Your plan guarantees at least ",
    make("strong", "", number(worst.value, "floor")),
    isHopeful
      ? `. If the ${followers} oblige it earns ${number(best.value)}${comparison(best.value, solved)}.`
      : `${comparison(worst.value, solved)}.`,
  );
  const choices = worst.names.map((choice, at) => `${names?.followers[at]} picks ${choice}`);
  const detail =
    `At worst, ${listed(choices, 3)}.` +
    (cost ? ` The expected cost of ${number(cost)} has been taken off.` : "");
  return [guarantee, make("p", "muted small", detail), ...warnings];
}
