// The chart of the bounds closing.

/** @import { Job, Point } from "../types.js" */

import { Chart, colour, legendEntry } from "../common/chart.js";
import { find } from "../common/dom.js";
import { duration } from "../common/format.js";

const holder = find("#bounds-chart", HTMLElement);
const chart = new Chart(holder);

/** @param {Point[]} history */
function columns(history) {
  // uPlot needs rising times, and the latest of equal ones is the tightest.
  const points = [...new Map(history.map((point) => [point.elapsed_seconds, point])).values()];
  points.sort((a, b) => a.elapsed_seconds - b.elapsed_seconds);
  return /** @type {uPlot.AlignedData} */ ([
    points.map((point) => point.elapsed_seconds),
    points.map((point) => point.upper_bound),
    points.map((point) => point.lower_bound),
  ]);
}

/** @param {{job: Job, history: Point[]}[]} runs */
export function showBounds(runs) {
  const bounded = (/** @type {Point} */ point) => (point.lower_bound ?? point.upper_bound) !== null;
  // A job that ends before its second report has no course to show.
  const shown = runs
    .filter(({ history }) => history.filter(bounded).length > 1)
    // Once a plan for targets is proved best, the room is better spent on using it.
    .filter(({ job }) => job.game.type !== "security" || job.result?.termination !== "optimal");
  find("#bounds", HTMLElement).hidden = !shown.length;
  if (!shown.length) return;
  const concepts = shown.map(({ job }) => job.options.concept);
  /** @type {(concept: string, dash: number[]) => uPlot.Series} */
  const line = (concept, dash) => ({
    stroke: () => colour(concept),
    width: 2,
    dash: dash.map((length) => length * devicePixelRatio),
    points: { show: false },
    paths: uPlot.paths.stepped?.({ align: 1 }),
  });
  /** @type {uPlot.Band[]} */
  const bands = concepts.map((concept, index) => ({
    series: [2 * index + 1, 2 * index + 2],
    fill: () => `${colour(concept)}22`,
  }));
  const data = uPlot.join(shown.map(({ history }) => columns(history)));
  const series = [{}, ...concepts.flatMap((concept) => [line(concept, [5, 3]), line(concept, [])])];
  const end = data[0][data[0].length - 1];
  chart.draw("seconds", { series, bands, scales: { x: { time: false, range: [0, end] } } }, data);
  holder.ariaLabel = `The lower and upper bound over ${duration(end)}`;
  const paired = concepts.length > 1;
  const tint = paired ? "plain" : concepts[0];
  find("#bounds-legend", HTMLElement).replaceChildren(
    legendEntry(`${tint} dashed`, "upper bound"),
    legendEntry(tint, "lower bound"),
    ...(paired ? concepts.map((concept) => legendEntry(concept, concept)) : []),
  );
}
