// Numbers, jobs and errors in words.

/** @import { GameSummary, ListedJob } from "../types.js" */

const MAX_STEM = 48;

/**
 * Six significant digits, or two decimals if that is finer. A guarantee is rounded in the
 * direction that keeps it true.
 * @param {number} value
 * @param {"floor" | "ceil" | "halfEven"} [roundingMode]
 */
export function number(value, roundingMode = "halfEven") {
  const size = Math.abs(value);
  const notation = size >= 1e12 || (size > 0 && size < 1e-6) ? "scientific" : "standard";
  const text = value.toLocaleString("en", {
    maximumSignificantDigits: 6,
    maximumFractionDigits: 2,
    roundingPriority: "morePrecision",
    signDisplay: "negative",
    notation,
    roundingMode,
  });
  return text.replaceAll("-", "−").replace("E", "e");
}

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/**
 * A share as a percentage. Only none is shown as 0%, and only all as 100%.
 * @param {number} share
 */
export function percent(share, decimals = 2) {
  const [rounded, step] = [Number((share * 100).toFixed(decimals)), 10 ** -decimals];
  if (rounded === 0 && share > 0) return `<${step.toFixed(decimals)}%`;
  if (rounded === 100 && share < 1) return `>${100 - step}%`;
  return `${rounded}%`;
}

/**
 * The first few names, and how many more there are.
 * @type {(names: string[], most: number) => string}
 */
export function listed(names, most) {
  const more = names.length - most;
  return (
    names.slice(0, most).join(", ") + (more > 0 ? ` and ${more.toLocaleString("en")} more` : "")
  );
}

/** @param {GameSummary} game */
export const resources = (game) =>
  game.type === "security"
    ? counted(game.resources, game.schedules === undefined ? "resource" : "unit")
    : "";

/** @param {number} seconds */
export function duration(seconds) {
  const [amount, unit] = seconds < 1 ? [seconds * 1000, "ms"] : [seconds, "s"];
  return `${Number(amount.toPrecision(amount < 100 ? 2 : 3))} ${unit}`;
}

/** @param {GameSummary} game */
function dimensions(game) {
  switch (game.type) {
    case "security":
      return [
        counted(game.targets, "target"),
        counted(game.attackers, "attacker"),
        resources(game),
        ...(game.schedules === undefined ? [] : [counted(game.schedules, "schedule")]),
        ...(game.intervals ? ["interval payoffs"] : []),
      ];
    case "bayesian":
      return [counted(game.actions, "action"), counted(game.types, "type")];
    case "normal_form":
      return [counted(game.shape.length, "player"), `${game.shape.join(" × ")} actions`];
  }
}

/** @param {GameSummary} game */
export function size(game) {
  const parts = dimensions(game);
  if (game.constraints) parts.push(counted(game.constraints, "constraint"));
  return parts.join(", ");
}

/** @param {ListedJob} job */
export const fileName = ({ labels }) => (Array.isArray(labels) ? undefined : labels.file);

/** @param {ListedJob} job */
export const title = (job) => job.game.title?.trim() || fileName(job) || size(job.game);

/** @param {ListedJob} job */
export const state = (job) => (job.result?.termination ?? job.status).replace("_", " ");

/**
 * A job's value, or else its bounds, rounded outward. Empty if it has neither.
 * @param {ListedJob} job
 */
export function figure({ result, progress }) {
  if (result && result.value !== null) return number(result.value);
  const { lower_bound: lower, upper_bound: upper } = result ?? progress;
  if (lower === null) return upper === null ? "" : `≤ ${number(upper, "ceil")}`;
  if (upper === null) return `≥ ${number(lower, "floor")}`;
  return `${number(lower, "floor")} to ${number(upper, "ceil")}`;
}

/**
 * A job's labels. The file's name is left out where it is the title.
 * @param {ListedJob} job
 */
export function labels(job) {
  if (Array.isArray(job.labels)) return job.labels;
  return Object.entries(job.labels)
    .filter(([key, value]) => key !== "file" || (value && value !== title(job)))
    .map(([key, value]) => (key === "file" ? value : value ? `${key}: ${value}` : key));
}

/**
 * A name such as `harbour-2-resources-coverage.csv`, which tells a job's files from another's.
 * @param {ListedJob} job
 * @param {string} ending
 */
export function downloadName(job, ending) {
  const name = job.game.title?.trim() || fileName(job)?.replace(/\.\w+$/, "") || "plan";
  const words = name.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["plan"];
  const stem = [...words.join("-")].slice(0, MAX_STEM).join("").replace(/-$/, "");
  const parts = [stem, resources(job.game).replace(",", "").replace(" ", "-")];
  if (job.options.concept === "optimistic") parts.push("optimistic");
  return [...parts, ending].filter(Boolean).join("-");
}
