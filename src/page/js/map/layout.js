// Where the places of a game lie on a flat sheet.

/** @import { Security } from "../types.js" */

import { float } from "../common/entries.js";

/**
 * @typedef {object} Place
 * @property {string} name
 * @property {number} x Eastward.
 * @property {number} y Southward, as on a screen.
 * @property {number | null} target Its index, if it is one.
 * @property {boolean} isGuessed Whether it was placed by its roads, for lack of a position.
 */
/** @typedef {{source: Place, target: Place, length: number}} Road */

/** The places with positions span this much, which suits d3's forces. */
const SPAN = 1000;
const TICKS = 200;
const MAX_SPREAD = 300;
const GOLDEN_ANGLE = 2.399963;

/**
 * Degrees of longitude shrink towards the poles. Whole numbers or a wide span are a plain grid.
 * @param {[number, number][]} positions
 */
function projection(positions) {
  const [west = 0, east = 0] = d3.extent(positions, ([x]) => x);
  const [south = 0, north = 0] = d3.extent(positions, ([, y]) => y);
  const isOnGlobe = west >= -180 && east <= 180 && south > -85 && north < 85;
  const isRegion = Math.max(east - west, north - south) <= 10;
  const isGrid = positions.every((position) => position.every(Number.isInteger));
  const squeeze =
    isOnGlobe && isRegion && !isGrid ? Math.cos(((south + north) * Math.PI) / 360) : 1;
  // Halves cannot overflow when they are subtracted.
  const half = Math.max((east / 2 - west / 2) * squeeze, north / 2 - south / 2) || 1;
  return (/** @type {[number, number]} */ [x, y]) => ({
    x: ((x / 2 - west / 2) / half) * squeeze * SPAN,
    y: ((north / 2 - y / 2) / half) * SPAN,
  });
}

/**
 * Adds the places that roads join to those with positions, and gives the roads that can be drawn.
 * @param {Map<string, Place>} places
 * @param {Security} game
 * @returns {Road[]}
 */
function placeByRoads(places, { edges = [], targets }) {
  const indices = new Map(targets.map(({ name }, at) => [name, at]));
  const ways = edges.map(({ from, to, length }) => ({ from, to, length: float(length) }));
  const bothWays = ways.flatMap((way) => [way, { ...way, from: way.to, to: way.from }]);
  const leaving = d3.group(bothWays, ({ from }) => from);
  /** For each place, one with a position that is near by road, and how near. */
  const anchors = new Map([...places].map(([name, anchor]) => [name, { anchor, distance: 0 }]));
  /** @type {number[]} */
  const scales = [];
  for (const [name, { anchor, distance }] of anchors)
    for (const { to, length } of leaving.get(name) ?? []) {
      const met = anchors.get(to);
      if (!met) anchors.set(to, { anchor, distance: distance + length });
      else if (met.anchor !== anchor) {
        const direct = Math.hypot(met.anchor.x - anchor.x, met.anchor.y - anchor.y);
        scales.push(direct / (distance + length + met.distance));
      }
    }
  const longest = d3.max(anchors.values(), ({ distance }) => distance) || 1;
  const scale = d3.median(scales.filter((one) => one > 0 && isFinite(one))) ?? SPAN / 4 / longest;
  const drawn = (/** @type {number} */ length) => Math.min(length * scale, SPAN);

  for (const [name, { anchor, distance }] of anchors) {
    if (places.has(name)) continue;
    const [angle, reach] = [places.size * GOLDEN_ANGLE, drawn(distance)];
    const [x, y] = [anchor.x + reach * Math.cos(angle), anchor.y + reach * Math.sin(angle)];
    places.set(name, { name, x, y, target: indices.get(name) ?? null, isGuessed: true });
  }
  return ways.flatMap(({ from, to, length }) => {
    const [source, target] = [places.get(from), places.get(to)];
    return source && target && from !== to ? [{ source, target, length: drawn(length) }] : [];
  });
}

/**
 * Moves the guessed places until their roads are about as long as they should be.
 * @param {Road[]} roads
 */
function relax(roads) {
  const loose = roads.filter(({ source, target }) => source.isGuessed || target.isGuessed);
  const ends = [...new Set(loose.flatMap(({ source, target }) => [source, target]))];
  for (const end of ends) if (!end.isGuessed) Object.assign(end, { fx: end.x, fy: end.y });
  const links = d3.forceLink(loose).distance(({ length }) => length);
  const simulation = d3.forceSimulation(ends).stop().force("roads", links);
  // Pushing places apart keeps roads from folding over each other, but is slow for many.
  const typical = d3.median(loose, ({ length }) => length) ?? 0;
  if (ends.length <= MAX_SPREAD)
    simulation.force("room", d3.forceManyBody().strength(-(typical ** 2) / (2 * ends.length)));
  simulation.tick(TICKS);
}

/**
 * A place with neither a position nor a road to one is left out.
 * @param {Security} game
 */
export function layOut(game) {
  const project = projection(game.targets.flatMap(({ position }) => (position ? [position] : [])));
  /** @type {Map<string, Place>} */
  const places = new Map();
  for (const [target, { name, position }] of game.targets.entries())
    if (position) places.set(name, { name, ...project(position), target, isGuessed: false });
  const roads = placeByRoads(places, game);
  relax(roads);
  return { places, roads };
}
