// Paints a map on a canvas, which stays quick with many thousands of targets.

/** @import { Place, Road } from "./layout.js" */

import { colour } from "../common/chart.js";
import { percent } from "../common/format.js";

/** @typedef {{covered: Place[], path: Place[], isRoute: boolean, hue: string}} Patrol */
/**
 * @typedef {object} Scene
 * @property {Place[]} places Those that most deserve a label come first.
 * @property {Road[]} roads
 * @property {number[]} coverage
 * @property {number} fullest The coverage that gets the full colour.
 * @property {Map<number, string[]>} risk
 * @property {Set<string>} bases
 * @property {Patrol[]} patrols
 */
/** @typedef {(place: Place) => [number, number]} Projection */

const MAX_LABELS = 40;
const MAX_LABEL_TRIES = 400;
const MAX_LABEL_LENGTH = 24;
const LINE_HEIGHT = 15;

/** @type {(pen: CanvasRenderingContext2D, centre: [number, number], radius: number) => void} */
function circle(pen, [x, y], radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

/** @type {(pen: CanvasRenderingContext2D, scene: Scene, at: Projection, radius: number) => void} */
function paintWays(pen, { roads, patrols }, at, radius) {
  pen.lineJoin = pen.lineCap = "round";
  [pen.strokeStyle, pen.lineWidth] = [colour("edge"), radius > 6 ? 1.5 : 0.75];
  pen.beginPath();
  for (const { source, target } of roads) {
    pen.moveTo(...at(source));
    pen.lineTo(...at(target));
  }
  pen.stroke();
  for (const [index, { covered, path, isRoute, hue }] of patrols.entries()) {
    // Routes that share a road run side by side.
    const shift = ((index % 4) - (Math.min(patrols.length, 4) - 1) / 2) * 3.5;
    pen.strokeStyle = pen.fillStyle = colour(hue);
    pen.lineWidth = 3;
    pen.setLineDash(isRoute ? [] : [1, 6]);
    pen.beginPath();
    for (const [x, y] of path.map(at)) pen.lineTo(x + shift, y + shift * 0.6);
    pen.stroke();
    for (const place of covered) {
      circle(pen, at(place), radius + 4.5);
      pen.fill();
    }
  }
  pen.setLineDash([]);
}

/** @type {(pen: CanvasRenderingContext2D, scene: Scene, at: Projection, radius: number) => void} */
function paintPlaces(pen, { places, coverage, fullest, risk, bases }, at, radius) {
  const [paper, ink, muted, alarm, faint] = ["card", "pessimistic", "muted", "bad", "edge"].map(
    colour,
  );
  const shade = d3.interpolateRgb(paper, ink);
  for (const place of places.toReversed()) {
    const [x, y] = at(place);
    pen.lineWidth = radius > 6 ? 1.5 : 0.75;
    if (place.target === null) {
      const half = bases.has(place.name) ? 6 : Math.min(2.5, radius / 3);
      pen.fillStyle = muted;
      pen.fillRect(x - half, y - half, 2 * half, 2 * half);
      continue;
    }
    [pen.fillStyle, pen.strokeStyle] = [
      shade(coverage[place.target] / fullest),
      radius > 6 ? ink : faint,
    ];
    circle(pen, [x, y], radius);
    pen.fill();
    pen.stroke();
    if (!risk.has(place.target)) continue;
    [pen.strokeStyle, pen.lineWidth] = [alarm, radius > 6 ? 3 : 2];
    circle(pen, [x, y], radius * 1.5 + 3);
    pen.stroke();
  }
}

/**
 * Labels as many places as there is room for, each on its first side that is free.
 * @type {(pen: CanvasRenderingContext2D, scene: Scene, at: Projection, radius: number) => void}
 */
function paintLabels(pen, { places, coverage, risk, bases }, at, radius) {
  const { clientWidth, clientHeight } = pen.canvas;
  const [paper, text, muted] = ["card", "text", "muted"].map(colour);
  const notable = places.filter(({ name, target }) => target !== null || bases.has(name));
  const named = places.length <= MAX_LABELS ? places : notable;
  const isSparse = named.length <= MAX_LABELS;
  /** @type {number[][]} Left, top, width and height. */
  const taken = (isSparse ? named : []).map((place) => {
    const [[x, y], half] = [at(place), place.target === null ? 5 : radius];
    return [x - half, y - half, 2 * half, 2 * half];
  });
  /** @param {number[]} box */
  const isFree = ([x, y, width, height]) =>
    x >= 0 &&
    y >= 0 &&
    x + width <= clientWidth &&
    y + height <= clientHeight &&
    taken.every(([a, b, w, h]) => x > a + w || a > x + width || y > b + h || b > y + height);
  pen.font = "12px Inter, system-ui, sans-serif";
  [pen.textBaseline, pen.strokeStyle, pen.lineWidth] = ["middle", paper, 4];
  let left = isSparse ? MAX_LABELS : MAX_LABELS / 4;
  for (const place of named.slice(0, MAX_LABEL_TRIES)) {
    const { name, target } = place;
    if (!left) break;
    const short = name.length > MAX_LABEL_LENGTH ? `${name.slice(0, MAX_LABEL_LENGTH)}…` : name;
    const label = target === null ? short : `${short} ${percent(coverage[target], 0)}`;
    const [[x, y], { width }] = [at(place), pen.measureText(label)];
    const gap = target === null ? 9 : risk.has(target) ? radius * 1.5 + 7 : radius + 8;
    const box = [
      [x + gap, y - LINE_HEIGHT / 2],
      [x - gap - width, y - LINE_HEIGHT / 2],
      [x - width / 2, y + gap - 2],
      [x - width / 2, y - gap - LINE_HEIGHT + 2],
    ]
      .map((corner) => [...corner, width, LINE_HEIGHT])
      .find(isFree);
    if (!box) continue;
    taken.push(box);
    left--;
    pen.fillStyle = target === null ? muted : text;
    pen.strokeText(label, box[0], box[1] + LINE_HEIGHT / 2);
    pen.fillText(label, box[0], box[1] + LINE_HEIGHT / 2);
  }
}

/** @type {(canvas: HTMLCanvasElement, scene: Scene, at: Projection) => void} */
export function paint(canvas, scene, at) {
  const { clientWidth: width, clientHeight: height } = canvas;
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = canvas.getContext("2d");
  if (!pen) return;
  pen.scale(devicePixelRatio, devicePixelRatio);
  const places = scene.places.filter((place) => {
    const [x, y] = at(place);
    return x > -20 && y > -20 && x < width + 20 && y < height + 20;
  });
  const radius = Math.max(2, Math.min(10, Math.sqrt((width * height) / places.length) / 5));
  for (const layer of [paintWays, paintPlaces, paintLabels])
    layer(pen, { ...scene, places }, at, radius);
}
