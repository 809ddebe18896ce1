// What a job guarantees, in plain words.

/** @import { Job, Result } from "../types.js" */

import { figure, number } from "../common/format.js";
import { sentence } from "../common/messages.js";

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
export function headline(job) {
  const { result, progress } = job;
  if (result && result.value !== null) {
    const fraction = result.exact.value ?? "";
    const short = fraction.includes("/") && fraction.length <= MAX_FRACTION;
    const exactly = short ? `exactly ${fraction.replace("-", "−")}, ` : "";
    const [reached, approached] =
      job.game.type === "security"
        ? ["the best possible", "the limit of what is possible"]
        : ["attained", "not attained"];
    return [figure(job), exactly + (result.attained ? reached : approached)];
  }
  const { lower_bound: lower, upper_bound: upper } = result ?? progress;
  if (lower === null) return upper === null ? null : [figure(job), "upper bound"];
  return [figure(job), upper === null ? "lower bound" : `gap ${number(upper - lower, "ceil")}`];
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
    if (job.game.type === "security")
      return `Whatever the coverage, some attacker would always rather switch targets, so there is no plan to recommend.${caveat}`;
    const followers = words(job).followers;
    return `No commitment leaves the ${followers} a pure equilibrium, so there is no strategy to recommend.${caveat}`;
  }
  if (result.termination === "optimal") return optimal(job, result) + caveat;
  const stop = STOPS[result.termination] ?? "The search stopped.";
  return `${stop} ${unfinished(job, result.strategy_value, result.upper_bound)}${caveat}`;
}

/** @param {Job} job */
export function words({ game }) {
  const follower = { normal_form: "follower", security: "attacker", bayesian: "type" }[game.type];
  const strategy = game.type === "security" ? "coverage" : "strategy";
  return { follower, followers: `${follower}s`, strategy };
}

/** @type {(job: Job, value: number) => string} */
function promise({ game, options }, value) {
  const isWary = options.concept === "pessimistic";
  const amount = isWary ? number(value, "floor") : number(value);
  if (game.type === "security") {
    const choices =
      game.interaction === "shared" ? "the targets that they settle on" : "their best targets";
    const doubt = game.intervals ? ", and wherever in the intervals their payoffs lie" : "";
    return isWary
      ? `This coverage guarantees the defender at least ${amount} on average, even if the attackers know it and pick the most harmful of ${choices}${doubt}.`
      : `This coverage earns the defender ${amount} on average, if the attackers pick the least harmful of ${choices}${doubt && ", of all that the intervals allow"}.`;
  }
  const [any, best] =
    game.type === "bayesian"
      ? ["best replies the types", "types play the replies that suit"]
      : ["pure equilibrium the followers", "followers play the equilibrium that suits"];
  return isWary
    ? `This strategy guarantees the leader at least ${amount}, whichever ${any} play.`
    : `This strategy earns the leader ${amount} if the ${best} the leader best.`;
}

/** @type {(job: Job, result: Result) => string} */
function optimal(job, { value, attained, strategy_value: earned }) {
  if (value === null || earned === null) return "";
  const verb = job.options.concept === "pessimistic" ? "guarantees" : "earns";
  const { strategy } = words(job);
  const shortfall = Number((value - earned).toPrecision(2));
  const rest = attained
    ? `No ${strategy} ${verb} more.`
    : job.game.type === "security"
      ? `No coverage quite reaches the limit, which is ${shortfall ? `about ${number(shortfall)}` : "barely"} higher.`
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
