// A security game that is being edited. Whatever refers to a target follows it.

/** @import { Entry } from "../common/entries.js" */
/** @import { Operation, Path, Security } from "../types.js" */

import { valueAt } from "./fields.js";

/** @typedef {{at: number, origin: number | null}} Row A target's index now, and at first. */

/** Text that is no value. It keeps its place in the game until it is mended. */
export class Typo {
  /**
   * @param {string} text
   * @param {string} advice
   */
  constructor(text, advice) {
    this.text = text;
    this.advice = advice;
  }

  toJSON() {
    return this.text;
  }
}

const LISTS = /** @type {const} */ ([
  "covered",
  "uncovered",
  "defender_covered",
  "defender_uncovered",
]);

/**
 * The JSON Patch from one value to another. A list whose length changed is replaced whole.
 * @type {(before: any, after: any, path: string) => Operation[]}
 */
function difference(before, after, path) {
  if (before === after) return [];
  if (before === undefined) return [{ op: "add", path, value: after }];
  if (after === undefined) return [{ op: "remove", path }];
  const alike = before.constructor === after.constructor && before.length === after.length;
  if (typeof before !== "object" || !alike) return [{ op: "replace", path, value: after }];
  const keys = new Set([...Object.keys(before), ...Object.keys(after)]);
  return [...keys].flatMap((key) => difference(before[key], after[key], `${path}/${key}`));
}

export class Edits {
  /** Whether anything was done, even if it was then done back. */
  touched = false;

  /** @param {Security} original */
  constructor(original) {
    this.original = original;
    this.game = structuredClone(original);
    /** @type {Row[]} */
    this.rows = original.targets.map((_, at) => ({ at, origin: at }));
  }

  patch() {
    return difference(this.original, this.game, "");
  }

  /** @type {(path: Path, entry: Entry, text: string) => void} */
  set(path, entry, text) {
    let value;
    try {
      value = entry.read(text);
    } catch (error) {
      value = new Typo(text, /** @type {Error} */ (error).message);
    }
    valueAt(this.game, path.slice(0, -1))[path[path.length - 1]] = value;
    this.touched = true;
  }

  /** @type {(row: Row, name: string) => void} */
  rename({ at }, name) {
    const target = this.game.targets[at];
    const old = target.name;
    if (name === old) return;
    if (!name) throw new Error("A target needs a name.");
    if (this.#places().has(name)) throw new Error(`Another place is already named “${name}”.`);
    const renamed = (/** @type {string} */ place) => (place === old ? name : place);
    for (const owner of this.#duties()) owner.targets = owner.targets?.map(renamed);
    for (const { routes } of this.#kinds())
      if (routes)
        routes.base = Array.isArray(routes.base) ? routes.base.map(renamed) : renamed(routes.base);
    for (const edge of this.game.edges ?? [])
      [edge.from, edge.to] = [renamed(edge.from), renamed(edge.to)];
    target.name = name;
    this.touched = true;
  }

  /**
   * A new target. Its payoffs are left blank, since no number is a safe guess.
   * @param {Path[]} blanks Where they are.
   */
  add(blanks) {
    const { targets, constraints = [] } = this.game;
    const [row, taken] = [{ at: targets.length, origin: null }, this.#places()];
    let serial = targets.length + 1;
    while (taken.has(`target ${serial}`)) serial++;
    targets.push({ name: `target ${serial}`, covered: 0, uncovered: 0 });
    for (const { coefficients } of constraints) coefficients.push(0);
    for (const path of blanks)
      valueAt(this.game, path.slice(0, -1))[path[path.length - 1]] = new Typo("", "type a number");
    this.rows.push(row);
    this.touched = true;
    return row;
  }

  /**
   * A place on the roads stays there, and is then only passed.
   * @param {Row} row
   */
  remove({ at }) {
    const { targets, attackers, constraints = [] } = this.game;
    if (targets.length === 1) throw new Error("A plan needs at least one target.");
    const [{ name }] = targets.splice(at, 1);
    for (const attacker of attackers) for (const list of LISTS) attacker[list]?.splice(at, 1);
    for (const { coefficients } of constraints) coefficients.splice(at, 1);
    for (const owner of this.#duties())
      owner.targets = owner.targets?.filter((other) => other !== name);
    this.rows.splice(at, 1);
    for (const row of this.rows.slice(at)) row.at--;
    this.touched = true;
  }

  #kinds() {
    return Array.isArray(this.game.resources) ? this.game.resources : [];
  }

  /** Whatever lists targets by name. */
  #duties() {
    return this.#kinds().flatMap((kind) => [kind, ...(kind.schedules ?? [])]);
  }

  #places() {
    const ends = (this.game.edges ?? []).flatMap(({ from, to }) => [from, to]);
    return new Set([...this.game.targets.map(({ name }) => name), ...ends]);
  }
}
