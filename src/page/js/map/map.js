// The map of a plan: its coverage, the targets at risk, and a drawn day's patrols.

/** @import { Kind, Result, Samples, Security } from "../types.js" */
/** @import { Place } from "./layout.js" */
/** @import { Patrol, Scene } from "./paint.js" */

import { legendEntry } from "../common/chart.js";
import { find, setNote, setText } from "../common/dom.js";
import { counted, listed, percent } from "../common/format.js";
import { attackersByTarget, unlistedRisk } from "../plan/risk.js";
import { layOut } from "./layout.js";
import { openViewport } from "./viewport.js";

const HUES = 6;
const MAX_NAMED_UNITS = 12;

const card = find("#map", HTMLElement);
const days = find("#map-day", HTMLSelectElement);
const dayField = find("#map-which", HTMLElement);

/** d3 is large, so only a page with a map loads it. It makes itself a global. */
const loadLibrary = () => import(new URL("../../vendor/d3/d3.min.js", import.meta.url).href);

/** @type {(draws: Samples, day: number, places: Map<string, Place>, kinds: Kind[]) => (Patrol & {name: string})[]} */
function patrolsOn({ samples, assignments }, day, places, kinds) {
  const locate = (/** @type {string[]} */ names) => names.flatMap((name) => places.get(name) ?? []);
  if (!assignments) {
    const covered = locate(samples[day]);
    return [{ name: "covered that day", covered, path: [], isRoute: false, hue: "unit-0" }];
  }
  // A unit keeps its colour from day to day.
  const ends = d3.cumsum(kinds, ({ count }) => count);
  const firsts = new Map(kinds.map(({ name, count }, at) => [name, ends[at] - count]));
  return assignments[day].map(({ resource, unit, targets, path }) => ({
    name: `${resource} ${unit}`,
    covered: locate(targets),
    path: locate(path ?? targets),
    isRoute: !!path,
    hue: `unit-${((firsts.get(resource) ?? 0) + unit - 1) % HUES}`,
  }));
}

/** @type {(game: Security, places: Place[]) => string} */
function caveats({ targets }, places) {
  const guessed = places.filter(({ isGuessed }) => isGuessed).map(({ name }) => name);
  const missing = targets.length - places.filter(({ target }) => target !== null).length;
  return [
    guessed.length && `Placed by road lengths, for lack of a position: ${listed(guessed, 3)}.`,
    missing && `Not shown, for lack of a position: ${counted(missing, "target")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** @type {(game: Security, result: Result, signal: AbortSignal) => (draws: Samples) => void} */
function open(game, result, signal) {
  const { places, roads } = layOut(game);
  const [coverage, risk] = [result.strategy ?? [], attackersByTarget(result)];
  const fullest = d3.max(coverage) || 1;
  setText(
    find("#map-scale", HTMLElement),
    `covered 0% to ${percent(fullest, fullest < 0.1 ? 2 : 0)}`,
  );
  const kinds = Array.isArray(game.resources) ? game.resources : [];
  const bases = new Set(kinds.flatMap(({ routes }) => routes?.base ?? []));
  /** @param {Place} place */
  const rank = ({ name, target }) =>
    target === null ? (bases.has(name) ? 2 : -1) : coverage[target] + (risk.has(target) ? 3 : 0);
  const ranked = [...places.values()].sort((a, b) => rank(b) - rank(a));
  /** @type {Scene} */
  const scene = { places: ranked, roads, coverage, risk, fullest, bases, patrols: [] };

  /** @param {Place} place */
  const describe = ({ name, target }) => {
    if (target === null) return bases.has(name) ? `${name}: a base` : name;
    const attackers = risk.get(target);
    const danger = attackers ? `, at risk from ${listed(attackers, 3)}` : "";
    return `${name}: covered ${percent(coverage[target])} of the time${danger}`;
  };
  const atRisk = game.targets.filter((_, at) => risk.has(at)).map(({ name }) => name);
  find("#map-canvas", HTMLElement).ariaLabel =
    `Map of the targets. At risk: ${listed(atRisk, 5) || "none"}.`;
  setNote(
    find("#map-note", HTMLElement),
    `${unlistedRisk(result)} ${caveats(game, ranked)}`.trim(),
  );
  find("#map-base", HTMLElement).hidden = ranked.every(
    ({ name, target }) => target !== null || !bases.has(name),
  );
  const legend = find("#map-units", HTMLElement);
  legend.replaceChildren();
  dayField.hidden = true;
  card.hidden = false;
  const repaint = openViewport(scene, describe, signal);

  /** @type {Samples} */
  let drawn;
  const showDay = () => {
    const patrols = days.selectedIndex
      ? patrolsOn(drawn, days.selectedIndex - 1, places, kinds)
      : [];
    scene.patrols = patrols;
    const named = patrols.length > MAX_NAMED_UNITS ? [] : patrols;
    legend.replaceChildren(...named.map(({ name, hue }) => legendEntry(`unit ${hue}`, name)));
    repaint();
  };
  days.addEventListener("change", showDay, { signal });
  return (draws) => {
    drawn = draws;
    const options = draws.samples.map((_, day) => new Option(`day ${day + 1}`));
    days.replaceChildren(new Option("no day"), ...options);
    days.selectedIndex = 1;
    dayField.hidden = false;
    showDay();
  };
}

/**
 * Shows the map if any target has a position. The function that it gives puts draws on the map.
 * @param {Security} game
 * @param {Result} result
 * @param {AbortSignal} signal
 * @param {(error: unknown) => void} onError
 * @returns {((draws: Samples) => void) | null}
 */
export function showMap(game, result, signal, onError) {
  if (!game.targets.some(({ position }) => position)) return null;
  const opened = loadLibrary()
    .then(() => (signal.aborted ? null : open(game, result, signal)))
    .catch(onError);
  return (draws) => opened.then((showDays) => signal.aborted || showDays?.(draws));
}
