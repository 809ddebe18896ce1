// The plot of the utility of a leader with two actions.

/** @import { Concept, Game, Job } from "../types.js" */
/** @import { End, Piece } from "./pieces.js" */

import { Chart, colour, legendEntry } from "../common/chart.js";
import { find, make } from "../common/dom.js";
import { pieces } from "./pieces.js";

/** The exact pieces take time that is quadratic in the followers' profiles. */
const MAX_PROFILES = 1000;

const chart = new Chart(find("#utility-chart", HTMLElement));

/** @typedef {{concept: Concept, pieces: Piece[]}} Curve */

/** @param {Piece} piece */
function describe({ from, to }) {
  if (!from.p.compare(to.p)) return `p = ${from.p}: ${from.value}`;
  const [left, right] = [from, to].map(({ closed }) => (closed ? "≤" : "<"));
  const values = from.value.compare(to.value) ? `from ${from.value} to ${to.value}` : from.value;
  return `${from.p} ${left} p ${right} ${to.p}: ${values}`;
}

/**
 * uPlot's own lines hold one value for each p, and a jump needs up to three.
 * @param {uPlot} plot
 * @param {Curve} curve
 * @param {boolean} behind Whether it is drawn wide and pale, to show from under another.
 */
function paint(plot, { concept, pieces }, behind) {
  const { ctx } = plot;
  /** @type {(end: End) => [number, number]} */
  const position = ({ p, value }) => [
    plot.valToPos(p.toNumber(), "x", true),
    plot.valToPos(value.toNumber(), "y", true),
  ];
  ctx.save();
  ctx.setLineDash([]);
  ctx.strokeStyle = colour(concept) + (behind ? "80" : "");
  ctx.lineWidth = (behind ? 7 : 2.25) * devicePixelRatio;
  for (const { from, to } of pieces) {
    ctx.beginPath();
    ctx.moveTo(...position(from));
    ctx.lineTo(...position(to));
    ctx.stroke();
  }
  ctx.strokeStyle = colour(concept);
  ctx.lineWidth = 2 * devicePixelRatio;
  for (const end of pieces.flatMap(({ from, to }) => [from, to])) {
    ctx.fillStyle = colour(end.closed ? concept : "card");
    ctx.beginPath();
    ctx.arc(...position(end), (behind ? 7.5 : 4) * devicePixelRatio, 0, 2 * Math.PI);
    ctx.fill();
    ctx.stroke();
  }
  ctx.restore();
}

/**
 * Shows a curve for each job, if the game is of the kind that has one.
 * @param {Game | null} game
 * @param {Job[]} jobs
 */
export function showUtility(game, jobs) {
  if (game?.type !== "normal_form") return;
  const { actions } = game.players[game.leader];
  const profiles = game.players.reduce((product, player) => product * player.actions.length, 1) / 2;
  if (actions.length !== 2 || profiles > MAX_PROFILES) return;
  const curves = jobs
    .map(({ options }) => ({
      concept: options.concept,
      pieces: pieces(game, options.concept, options.follower_tolerance),
    }))
    .sort((a, b) => a.concept.localeCompare(b.concept));
  const values = curves.flatMap((curve) =>
    curve.pieces.flatMap(({ from, to }) => [from.value.toNumber(), to.value.toNumber()]),
  );
  if (!values.length) return;
  find("#utility", HTMLElement).hidden = false;

  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = (most - least || Math.abs(most) || 1) / 8;
  const draw = (/** @type {uPlot} */ plot) =>
    curves.forEach((curve, index) => paint(plot, curve, index < curves.length - 1));
  chart.draw(
    `p, the probability of “${actions[1]}”`,
    {
      series: [{}, { paths: () => null, points: { show: false } }],
      scales: { x: { time: false, range: [0, 1] }, y: { range: [least - margin, most + margin] } },
      hooks: { draw: [draw] },
    },
    [
      [0, 1],
      [least, most],
    ],
  );
  const listed = curves.toReversed();
  find("#utility-legend", HTMLElement).replaceChildren(
    ...listed.map(({ concept }) => legendEntry(concept, concept)),
    legendEntry("closed", "attained"),
    legendEntry("open", "only approached"),
  );
  const items = listed.flatMap(({ concept, pieces }) =>
    pieces.map((piece) => make("li", "", `${concept}, ${describe(piece)}`)),
  );
  find("#utility-pieces", HTMLElement).replaceChildren(...items);
}
