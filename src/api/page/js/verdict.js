// What a job guarantees, in plain words.

/** @import { Job, Result } from "./types.js" */

import { number, sentence } from "./format.js";

/** A longer fraction is no help to a reader. The downloaded result has it. */
const MAX_FRACTION = 24;

/** @type {Record<string, string>} */
const STOPS = {
  gap_reached: "The search reached the gap that was asked for.",
  time_limit: "The time ran out.",
  node_limit: "The search reached its node limit.",
  memory_limit: "The search reached its memory limit.",
  cancelled: "The job was cancelled.",
  restricted: "This method has finished, but cannot prove a strategy optimal.",
};

/**
 * The large figure of an outcome, and the words beside it.
 * @param {Job} job
 * @returns {[string, string] | null}
 */
export function headline({ result, progress }) {
  if (result && result.value !== null) {
    const fraction = result.exact.value ?? "";
    const short = fraction.includes("/") && fraction.length <= MAX_FRACTION;
    const exactly = short ? `exactly ${fraction.replace("-", "−")}, ` : "";
    return [number(result.value), exactly + (result.attained ? "attained" : "not attained")];
  }
  const { lower_bound: lower, upper_bound: upper } = result ?? progress;
  if (lower === null) return upper === null ? null : [`≤ ${number(upper, "ceil")}`, "upper bound"];
  if (upper === null) return [`≥ ${number(lower, "floor")}`, "lower bound"];
  const range = `${number(lower, "floor")} to ${number(upper, "ceil")}`;
  return [range, `gap ${number(upper - lower, "ceil")}`];
}

/** @param {Job} job */
export function verdict(job) {
  const { result, progress } = job;
  if (job.error) return `The job failed. ${sentence(job.error.detail)}`;
  if (!result) {
    if (job.status === "queued") return "Waiting for a worker.";
    if (job.status === "cancelled") return "The job was cancelled before it started.";
    return `Still searching. ${unfinished(job, progress.lower_bound, progress.upper_bound)}`;
  }
  const caveat =
    result.proof === "numerical" ? " The proof rests on floating-point tolerances." : "";
  if (result.termination === "no_equilibrium") {
    const followers = words(job).followers;
    return `No commitment leaves the ${followers} a pure equilibrium, so there is no strategy to recommend.${caveat}`;
  }
  if (result.termination === "optimal") return optimal(job, result) + caveat;
  const stop = STOPS[result.termination] ?? "The search stopped.";
  return `${stop} ${unfinished(job, result.strategy_value, result.upper_bound)}${caveat}`;
}

/** @param {Job} job */
export function words({ game }) {
  return game.type === "security"
    ? { leader: "defender", followers: "attackers", strategy: "coverage" }
    : { leader: "leader", followers: "followers", strategy: "strategy" };
}

/** @type {(job: Job, value: number) => string} */
function promise(job, value) {
  const { leader, followers, strategy } = words(job);
  const amount = number(value, "floor");
  return job.options.concept === "pessimistic"
    ? `This ${strategy} guarantees the ${leader} at least ${amount}, whichever pure equilibrium the ${followers} play.`
    : `This ${strategy} earns the ${leader} ${number(value)} if the ${followers} play the equilibrium that suits the ${leader} best.`;
}

/** @type {(job: Job, result: Result) => string} */
function optimal(job, { value, attained, strategy_value: earned }) {
  if (value === null || earned === null) return "";
  const verb = job.options.concept === "pessimistic" ? "guarantees" : "earns";
  const { strategy } = words(job);
  const rest = attained
    ? `No ${strategy} ${verb} more.`
    : `Others come as close to ${number(value)} as you like, but none reaches it: at the limit the ${words(job).followers} gain an equilibrium that pays less.`;
  return `${promise(job, earned)} ${rest}`;
}

/** @type {(job: Job, earned: number | null, upper: number | null) => string} */
function unfinished(job, earned, upper) {
  const { strategy } = words(job);
  const found = earned === null ? `No ${strategy} has been found.` : promise(job, earned);
  return upper === null
    ? found
    : `${found} No ${strategy} can be worth more than ${number(upper, "ceil")}.`;
}

/**
 * What an optimistic strategy risks.
 * @param {Job} job
 * @param {number} worst Its value in the equilibrium that is worst for the leader.
 */
export function risk(job, worst) {
  const { followers, strategy } = words(job);
  return worst < (job.result?.strategy_value ?? worst)
    ? `If the ${followers} do not oblige, the same ${strategy} can earn as little as ${number(worst, "floor")}.`
    : "";
}
