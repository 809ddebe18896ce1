// The view of one job, alone or beside another: its parent, or its game under the other concept.

/** @import { Game, GameSummary, Job, Point } from "../types.js" */

import { find, setText, whileBusy } from "../common/dom.js";
import { fileName, size } from "../common/format.js";
import { showMap } from "../map/map.js";
import { offerAdjusting } from "../plan/adjust.js";
import { offerCurve } from "../plan/curve.js";
import { offerDraws } from "../plan/draws.js";
import * as api from "../service/api.js";
import { showChanges } from "../targets/changes.js";
import { offerRevision } from "../targets/revise.js";
import { showBounds } from "./bounds.js";
import { clearView, heading, showError, showHeading } from "./header.js";
import { Outcome } from "./outcome.js";
import { showUtility } from "./utility.js";

/** A larger table of payoffs is not fetched merely to name the bars of a running job. */
const MAX_FETCHED_PAYOFFS = 500_000;

const outcomes = find("#outcomes", HTMLElement);
const compare = find("#compare", HTMLElement);
const alone = find("#alone", HTMLElement);

/** @param {Job} job */
const otherConcept = ({ options }) =>
  options.concept === "pessimistic" ? "optimistic" : "pessimistic";

/** @param {GameSummary} game */
function isWorthFetching(game) {
  if (game.type === "security") return true;
  const payoffs =
    game.type === "bayesian"
      ? game.actions * game.choices * 2
      : game.shape.reduce((product, actions) => product * actions, game.shape.length);
  return payoffs <= MAX_FETCHED_PAYOFFS;
}

/** @param {Game | null} game */
function strategyNames(game) {
  if (game?.type === "security") return game.targets.map(({ name }) => name);
  if (game?.type === "bayesian") return game.actions;
  return game?.players[game.leader].actions ?? [];
}

/**
 * Solves a job's game under the other concept. Asking again gives the same job.
 * @param {Job} job
 */
async function submitOther(job) {
  // The paper's methods each serve one concept only.
  const options = { ...job.options, concept: otherConcept(job), method: "bnb" };
  const given = Object.entries(options).filter(([, value]) => value !== null);
  const query = new URLSearchParams(given.map(([name, value]) => [name, `${value}`]));
  if (fileName(job)) query.set("label", `file=${fileName(job)}`);
  return api.submit(await api.file(job.id, "game"), query, `beside-${job.id}`);
}

/** @type {(job: Job, otherId: string | undefined, signal: AbortSignal) => void} */
function showActions(job, otherId, signal) {
  const isPaired = !!otherId && otherId !== job.from;
  const { concept } = job.options;
  setText(compare, isPaired ? `Show ${concept} only` : `Compare with ${otherConcept(job)}`);
  const toggle = async () => {
    const hash = isPaired ? job.id : `${job.id}+${(await submitOther(job)).id}`;
    if (!signal.aborted) location.hash = hash;
  };
  compare.addEventListener("click", () => whileBusy(compare, toggle, showError), { signal });

  const isBesideParent = otherId === job.from;
  alone.hidden = !job.from;
  setText(alone, isBesideParent ? "Hide the earlier plan" : "Show the earlier plan");
  const hash = isBesideParent ? job.id : `${job.id}+${job.from}`;
  alone.addEventListener("click", () => (location.hash = hash), { signal });
  find("#job-actions", HTMLElement).hidden = false;
  find("#job-nav", HTMLElement).hidden = job.game.type !== "security";
}

/**
 * A job on view.
 * @typedef {object} Run
 * @property {Job} job As it was last seen.
 * @property {Point[]} history
 * @property {Outcome} outcome
 * @property {Promise<Game | null>} game
 * @property {Promise<unknown>} ended
 */

/**
 * Keeps a job's card up to date, and gives the job once it has first been seen.
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {{onError: (error: unknown) => void, onDeleted: () => void, onNews: () => void}} listeners
 * @returns {Promise<Run | null>} Null if the view was replaced.
 */
async function watch(id, signal, { onError, onDeleted, onNews }) {
  const states = api.follow(id, signal, onError);
  const first = await states.next();
  if (first.done) return null;
  const { job } = first.value;
  let names = /** @type {string[]} */ ([]);
  const game = Promise.resolve(isWorthFetching(job.game) ? api.game(id) : null).catch((error) => {
    onError(error);
    return null;
  });
  game.then((found) => (names = strategyNames(found)));
  const outcome = new Outcome(job, { onError, onDeleted });
  outcome.update(job, names);
  const keepUp = async () => {
    for await (const state of states) {
      Object.assign(run, state);
      outcome.update(state.job, names);
      onNews();
    }
    if (!signal.aborted) outcome.showRisk().catch(onError);
  };
  /** @type {Run} */
  const run = { ...first.value, outcome, game, ended: keepUp().catch(onError) };
  return run;
}

/**
 * Offers what can be done with the game at once, and what needs its plan when there is one.
 * @param {Run} main
 * @param {{parent: Run | null, curve?: string}} beside
 * @param {AbortSignal} signal
 * @param {(error: unknown) => void} onError
 */
async function offerTools(main, { parent, curve }, signal, onError) {
  const game = await main.game;
  if (signal.aborted) return;
  const security = game?.type === "security" ? game : null;
  if (security) {
    offerRevision(main.job, security, signal);
    offerCurve(main.job, security, signal, curve);
  }
  await main.ended;
  const { job } = main;
  if (signal.aborted || !job.result?.strategy) return;
  const showDays = security && showMap(security, job.result, signal, onError);
  offerDraws(job, signal, (draws) => showDays?.(draws));
  const compareWith = offerAdjusting(job, security, signal);
  await parent?.ended;
  if (!signal.aborted && parent?.job.result) compareWith(parent.job.result);
}

/** @type {(main: Run, parent: Run, signal: AbortSignal) => Promise<void>} */
async function explainRevision(main, parent, signal) {
  const [before, after] = await Promise.all([parent.game, main.game]);
  if (signal.aborted) return;
  const showEffect = showChanges({ job: parent.job, game: before }, { job: main.job, game: after });
  await Promise.all([parent.ended, main.ended]);
  showEffect(parent.job, main.job);
}

/**
 * Replaces the view, and keeps it up to date until the jobs end or it is replaced again.
 * @param {string[]} ids None, one or two. The first is the main one.
 * @param {{focus: boolean, curve?: string, onEnd: () => void}} how `curve` is the id of its batch.
 */
export async function showJobs(ids, { focus, curve, onEnd }) {
  const signal = clearView();
  const onError = (/** @type {unknown} */ error) => signal.aborted || showError(error);
  find("#welcome", HTMLElement).hidden = ids.length > 0;
  /** The jobs whose game is the main one's. They share its charts. */
  let charted = /** @type {Run[]} */ ([]);
  const onNews = () => showBounds(charted);

  /** @type {(id: string, index: number) => Promise<Run | null>} */
  const open = (id, index) => {
    const onDeleted = () => (location.hash = ids[1 - index] ?? "");
    return watch(id, signal, { onError, onDeleted, onNews }).catch((error) => {
      // A revision outlives its parent.
      const isGone = index > 0 && error instanceof api.Problem && error.status === 404;
      onError(isGone ? "The job to compare this one with has been deleted." : error);
      return null;
    });
  };
  const [main, other = null] = await Promise.all(ids.map(open));
  if (!main || signal.aborted) return;

  const parent = other?.job.id === main.job.from ? other : null;
  const runs = other ? [other, main] : [main];
  if (parent) {
    parent.outcome.nameAs("Before");
    main.outcome.nameAs("After");
  } else runs.sort((a, b) => b.job.options.concept.localeCompare(a.job.options.concept));
  outcomes.replaceChildren(...runs.map(({ outcome }) => outcome.card));
  showHeading(main.job, size(main.job.game));
  showActions(main.job, other?.job.id, signal);
  if (ids[1] === main.job.from && !parent) alone.hidden = true;
  if (focus) heading.focus();

  charted = parent ? [main] : runs;
  onNews();
  const jobs = charted.map(({ job }) => job);
  main.game.then((game) => signal.aborted || showUtility(game, jobs)).catch(onError);
  for (const { ended } of runs) ended.then(onEnd);
  offerTools(main, { parent, curve }, signal, onError).catch(onError);
  if (parent) explainRevision(main, parent, signal).catch(onError);
}
