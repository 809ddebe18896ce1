// Which values of a security game can be edited, and what the page calls them.

/** @import { Entry } from "../common/entries.js" */
/** @import { Path, Security } from "../types.js" */

import { COUNT, INTERVAL, NAME, NUMBER, PERCENT, POSITION } from "../common/entries.js";

/**
 * A value that each target has.
 * @typedef {object} Field
 * @property {string} heading
 * @property {string} [group]
 * @property {Entry} entry
 * @property {(target: number) => Path} path
 * @property {string} [placeholder] What no value means.
 * @property {number} [attacker] Whose it is.
 */

/** @type {(name: string) => Field["path"]} */
const ofTarget = (name) => (target) => ["targets", target, name];

const STATES = /** @type {const} */ (["covered", "uncovered"]);

/** @type {Field} */
export const NAME_FIELD = { heading: "Target", entry: NAME, path: ofTarget("name") };

/** @type {Field[]} */
const OPTIONAL = [
  ["Cover", "at least %", "min_coverage", "0"],
  ["Cover", "at most %", "max_coverage", "100"],
].map(([group, heading, name, placeholder]) => ({
  group,
  heading,
  placeholder,
  entry: PERCENT,
  path: ofTarget(name),
}));
OPTIONAL.push({ group: "Position", heading: "x, y", entry: POSITION, path: ofTarget("position") });

/**
 * Every field of a game, in the order of the columns.
 * @param {Security} game
 * @returns {Field[]}
 */
export function fields({ attackers }) {
  /** @type {(group: string, state: string, entry: Entry, path: Field["path"]) => Field} */
  const payoff = (group, state, entry, path) => ({ group, heading: `if ${state}`, entry, path });
  const own = STATES.map((state) => payoff("You get", state, NUMBER, ofTarget(state)));
  const theirs = attackers.flatMap((one, attacker) => {
    /** @type {(name: string) => Field["path"]} */
    const path = (name) => (target) => ["attackers", attacker, name, target];
    const against = STATES.filter((state) => one[`defender_${state}`]);
    return [
      ...against.map((state) =>
        payoff(`You get against ${one.name}`, state, NUMBER, path(`defender_${state}`)),
      ),
      ...STATES.map((state) => payoff(`${one.name} gets`, state, INTERVAL, path(state))),
    ].map((field) => ({ ...field, attacker }));
  });
  // A payoff that every attacker overrides has no effect, and is not offered.
  const used = own.filter((_, at) => attackers.some((one) => !one[`defender_${STATES[at]}`]));
  return [NAME_FIELD, ...used, ...theirs, ...OPTIONAL];
}

/** @type {(field: Field, target: string) => string} */
export const fieldName = ({ group, heading }, target) =>
  `${target}: ${group ? `${group} ${heading}` : "name"}`;

/**
 * The number of resources, or of the units of each kind.
 * @param {Security} game
 * @returns {{kind: string | null, count: number, path: Path, entry: Entry}[]}
 */
export const counts = ({ resources }) =>
  Array.isArray(resources)
    ? resources.map(({ name, count }, at) => ({
        kind: name,
        count,
        path: ["resources", at, "count"],
        entry: COUNT,
      }))
    : [{ kind: null, count: resources, path: ["resources"], entry: COUNT }];

/** @type {(game: unknown, path: Path) => any} */
export const valueAt = (game, path) =>
  path.reduce((/** @type {any} */ part, step) => part?.[step], game);
