// Numbers, jobs and errors in words.

/** @import { GameSummary, ListedJob } from "./types.js" */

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

/** @param {number} seconds */
export function duration(seconds) {
  const [amount, unit] = seconds < 1 ? [seconds * 1000, "ms"] : [seconds, "s"];
  return `${Number(amount.toPrecision(amount < 100 ? 2 : 3))} ${unit}`;
}

/** @param {GameSummary} game */
export function size(game) {
  const parts =
    game.type === "security"
      ? [
          counted(game.targets, "target"),
          counted(game.attackers, "attacker"),
          counted(game.resources, "resource"),
        ]
      : [counted(game.shape.length, "player"), `${game.shape.join(" × ")} actions`];
  if (game.constraints) parts.push(counted(game.constraints, "constraint"));
  return parts.join(", ");
}

/** @param {ListedJob} job */
export const fileName = ({ labels }) => (Array.isArray(labels) ? undefined : labels.file);

/** @param {ListedJob} job */
export const title = (job) => job.game.title?.trim() || fileName(job) || size(job.game);

/** @param {ListedJob} job */
export const state = (job) => (job.result?.termination ?? job.status).replace("_", " ");

/** @param {unknown} error */
export function sentence(error) {
  const text = error instanceof Error ? error.message : String(error);
  // A message may start with the name of an option, which must keep its case.
  return text.replace(
    /^(the|there|this|an?|send) /,
    (word) => word[0].toUpperCase() + word.slice(1),
  );
}
