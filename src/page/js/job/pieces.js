// The utility of a leader with two actions, exactly, as a function of the probability p of the
// second. Every payoff is a line in p, so each profile is an equilibrium on a closed interval.
// The utility is the lowest (or highest) of the leader's lines among the intervals that hold p.

/** @import { Concept, Exact, NormalForm, Table } from "../types.js" */

import { Fraction } from "../common/fraction.js";

/** @typedef {{base: Fraction, slope: Fraction}} Line */
/** @typedef {{low: Fraction, high: Fraction}} Interval */
/** @typedef {Interval & {line: Line}} Equilibrium */
/** @typedef {{p: Fraction, value: Fraction, closed: boolean}} End */
/** @typedef {{from: End, to: End}} Piece A segment, or a single point if both ends share p. */

const ZERO = new Fraction(0n);
const ONE = new Fraction(1n);

/** @type {(first: Exact, second: Exact) => Line} */
function lineThrough(first, second) {
  const base = Fraction.of(first);
  return { base, slope: Fraction.of(second).minus(base) };
}

/** @type {(level: Exact) => Line} */
const flat = (level) => lineThrough(level, level);

/** @type {(line: Line, p: Fraction) => Fraction} */
const at = ({ base, slope }, p) => base.plus(slope.times(p));

/** @type {(a: Line, b: Line) => Fraction} */
const crossing = (a, b) => b.base.minus(a.base).over(a.slope.minus(b.slope));

/**
 * The part of an interval on which `upper` is at least `lower`.
 * @type {(interval: Interval | null, upper: Line, lower: Line) => Interval | null}
 */
function where(interval, upper, lower) {
  if (!interval) return null;
  const rising = upper.slope.compare(lower.slope);
  if (!rising) return upper.base.compare(lower.base) < 0 ? null : interval;
  const p = crossing(upper, lower);
  let { low, high } = interval;
  if (rising > 0 && p.compare(low) > 0) low = p;
  if (rising < 0 && p.compare(high) < 0) high = p;
  return low.compare(high) > 0 ? null : { low, high };
}

/** @param {NormalForm} game */
function allowed({ constraints = [] }) {
  let interval = /** @type {Interval | null} */ ({ low: ZERO, high: ONE });
  for (const { coefficients, min, max } of constraints) {
    const line = lineThrough(coefficients[0], coefficients[1]);
    if (min !== undefined) interval = where(interval, line, flat(min));
    if (max !== undefined) interval = where(interval, flat(max), line);
  }
  return interval;
}

/** @type {(game: NormalForm, tolerance: Fraction) => Equilibrium[]} */
function equilibria(game, tolerance) {
  const shape = game.players.map(({ actions }) => actions.length);
  const strides = shape.map((_, player) => shape.slice(player + 1).reduce((a, b) => a * b, 1));
  /** @type {(table: Table) => Exact[]} */
  const flatten = (table) => (Array.isArray(table) ? table.flatMap(flatten) : [table]);
  /** @type {(cell: number, player: number) => number} */
  const actionOf = (cell, player) => Math.floor(cell / strides[player]) % shape[player];
  // A profile is known by its cell in the table of the leader's first action.
  const lines = game.payoffs
    .map(flatten)
    .map((cells) =>
      cells.map((payoff, cell) =>
        actionOf(cell, game.leader)
          ? null
          : lineThrough(payoff, cells[cell + strides[game.leader]]),
      ),
    );
  const feasible = allowed(game);
  return lines[game.leader].flatMap((line, cell) => {
    let interval = feasible;
    for (const [player, own] of lines.entries()) {
      const kept = own[cell];
      if (player === game.leader || !kept) continue;
      const staying = { base: kept.base.plus(tolerance), slope: kept.slope };
      for (let action = 0; action < shape[player] && interval; action++) {
        const deviation = own[cell + (action - actionOf(cell, player)) * strides[player]];
        if (deviation) interval = where(interval, staying, deviation);
      }
    }
    return line && interval ? [{ ...interval, line }] : [];
  });
}

/**
 * The lines that the followers pick from `low` to `high`, where the equilibria do not change.
 * @param {Line[]} lines
 * @param {Interval} interval
 * @param {number} sign 1 if they pick the lowest, and -1 if the highest.
 * @returns {Generator<Equilibrium>}
 */
function* envelope(lines, { low, high }, sign) {
  while (lines.length && low.compare(high) < 0) {
    /** @type {(a: Line, b: Line) => number} */
    const order = (a, b) => sign * (at(a, low).compare(at(b, low)) || a.slope.compare(b.slope));
    const line = lines.reduce((a, b) => (order(b, a) < 0 ? b : a));
    // Only a line that is heading the followers' way can take over.
    lines = lines.filter(({ slope }) => sign * slope.compare(line.slope) < 0);
    const crossings = lines.map((other) => crossing(line, other));
    const end = crossings.reduce((a, b) => (b.compare(a) < 0 ? b : a), high);
    yield { line, low, high: end };
    low = end;
  }
}

/**
 * The pieces from left to right. Where there is none, p is ruled out or leaves no equilibrium.
 * @param {NormalForm} game
 * @param {Concept} concept
 * @param {Exact} tolerance
 * @returns {Piece[]}
 */
export function pieces(game, concept, tolerance) {
  const sign = concept === "pessimistic" ? 1 : -1;
  const all = equilibria(game, Fraction.of(tolerance));
  const ends = all.flatMap(({ low, high }) => [low, high]).sort((a, b) => a.compare(b));
  const breaks = ends.filter((p, index) => !index || p.compare(ends[index - 1]));
  /** @type {(low: Fraction, high: Fraction) => Line[]} */
  const linesOn = (low, high) =>
    all
      .filter((one) => one.low.compare(low) <= 0 && one.high.compare(high) >= 0)
      .map(({ line }) => line);

  /** @type {(Piece & {line?: Line})[]} */
  const found = [];
  for (const [index, p] of breaks.entries()) {
    const values = linesOn(p, p).map((line) => at(line, p));
    const point = {
      p,
      value: values.reduce((a, b) => (sign * b.compare(a) < 0 ? b : a)),
      closed: true,
    };
    const before = found.at(-1)?.to;
    if (before && meets(before, point)) before.closed = true;
    else found.push({ from: point, to: point });

    const next = breaks[index + 1];
    for (const { line, low, high } of next
      ? envelope(linesOn(p, next), { low: p, high: next }, sign)
      : []) {
      const from = { p: low, value: at(line, low), closed: false };
      // The end at the next break stays open until that break's own value is known.
      const to = { p: high, value: at(line, high), closed: high.compare(next) < 0 };
      const last = found[found.length - 1];
      from.closed = meets(last.to, from);
      const continues = from.closed && (!last.line || !last.line.slope.compare(line.slope));
      if (continues) Object.assign(last, { to, line });
      else found.push({ from, to, line });
    }
  }
  return found;
}

/** @type {(a: End, b: End) => boolean} */
const meets = (a, b) => !a.p.compare(b.p) && !a.value.compare(b.value);
