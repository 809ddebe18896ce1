// Which targets a plan leaves at risk.

/** @import { Result } from "../types.js" */

/**
 * Who might attack each target, by its index. Staying away comes after the last target.
 * @param {Result} result
 */
export function attackersByTarget({ prospects, response, names }) {
  /** @type {Map<number, string[]>} */
  const found = new Map();
  const choices = prospects?.map(({ actions }) => actions) ?? response?.map((one) => [one]) ?? [];
  for (const [attacker, targets] of choices.entries())
    for (const target of targets) {
      const listed = found.get(target) ?? [];
      listed.push(names.followers[attacker]);
      found.set(target, listed);
    }
  return found;
}

/**
 * A result lists only so many of an attacker's choices, and the rest must not pass for safe.
 * @param {Result} result
 */
export function unlistedRisk({ prospects }) {
  const cut = prospects?.find(({ actions, count }) => count > actions.length);
  return cut
    ? `More targets are at risk than are marked. For each attacker, only the ${cut.actions.length} worst for you are shown.`
    : "";
}
