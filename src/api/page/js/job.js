// The view of one job, or of a game's pessimistic and optimistic jobs side by side.

/** @import { Game, GameSummary, Job, Point } from "./types.js" */

import * as api from "./api.js";
import { showBounds } from "./bounds.js";
import { find, setNote, setText, whileBusy } from "./dom.js";
import { offerDraws } from "./draws.js";
import { fileName, sentence, size, title } from "./format.js";
import { Outcome } from "./outcome.js";
import { showUtility } from "./utility.js";

/** A larger game is not fetched merely to name the bars of a running job. */
const MAX_FETCHED_PAYOFFS = 500_000;

const article = find("#job", HTMLElement);
const heading = find("#job-title", HTMLElement);
const outcomes = find("#outcomes", HTMLElement);
const compare = find("#compare", HTMLElement);
const notice = find("#job-error", HTMLElement);

let current = new AbortController();

/** @param {unknown} error Null clears the message. */
const showError = (error) => setNote(notice, error ? sentence(error) : "");

/** @param {Job} job */
const otherConcept = ({ options }) =>
  options.concept === "pessimistic" ? "optimistic" : "pessimistic";

/** @param {GameSummary} game */
const payoffCount = (game) =>
  game.type === "security"
    ? game.targets * game.attackers * 4
    : game.shape.reduce((product, actions) => product * actions, game.shape.length);

/** @type {(job: Job) => Promise<Game | null>} */
async function fetchSmallGame({ id, game }) {
  if (payoffCount(game) > MAX_FETCHED_PAYOFFS) return null;
  return JSON.parse(await (await api.file(id, "game")).text());
}

/** @param {Game | null} game */
function strategyNames(game) {
  if (game?.type === "security") return game.targets.map(({ name }) => name);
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

/** @type {(job: Job, paired: boolean, signal: AbortSignal) => void} */
function showHeader(job, paired, signal) {
  setText(heading, title(job));
  document.title = `${title(job)} · firstmover`;
  setText(find("#job-size", HTMLElement), size(job.game));
  setText(
    compare,
    paired ? `Show ${job.options.concept} only` : `Compare with ${otherConcept(job)}`,
  );
  const toggle = async () => {
    const hash = paired ? job.id : `${job.id}+${(await submitOther(job)).id}`;
    if (!signal.aborted) location.hash = hash;
  };
  compare.addEventListener("click", () => whileBusy(compare, toggle, showError), { signal });
}

/**
 * Replaces the view, and keeps it up to date until the jobs end or it is replaced again.
 * @param {string[]} ids None, one or two. The first is the main one.
 * @param {{focus: boolean, onEnd: () => void}} how
 */
export function showJobs(ids, { focus, onEnd }) {
  current.abort();
  const { signal } = (current = new AbortController());
  const onError = (/** @type {unknown} */ error) => signal.aborted || showError(error);
  showError(null);
  outcomes.replaceChildren();
  for (const part of [article, ...article.querySelectorAll("section")]) part.hidden = true;
  find("#welcome", HTMLElement).hidden = ids.length > 0;
  document.title = "firstmover";

  /** @type {Map<string, {job: Job, history: Point[]}>} */
  const latest = new Map();
  let game = /** @type {Game | null} */ (null);
  const jobs = () => [...latest.values()].map(({ job }) => job);

  /** @param {Job} job */
  const open = (job) => {
    const onDeleted = () => (location.hash = ids.find((id) => id !== job.id) ?? "");
    const outcome = new Outcome(job, { onError, onDeleted });
    outcomes[job.options.concept === "pessimistic" ? "prepend" : "append"](outcome.card);
    if (job.id === ids[0]) {
      showHeader(job, ids.length > 1, signal);
      article.hidden = false;
      if (focus) heading.focus();
      const onGame = (/** @type {Game | null} */ fetched) => {
        if (!signal.aborted) showUtility((game = fetched), jobs());
      };
      fetchSmallGame(job).then(onGame).catch(onError);
    }
    showUtility(game, jobs());
    return outcome;
  };

  /** @param {string} id */
  const follow = async (id) => {
    let outcome;
    for await (const { job, history } of api.follow(id, signal, onError)) {
      latest.set(id, { job, history });
      outcome ??= open(job);
      outcome.update(job, strategyNames(game));
      showBounds([...latest.values()]);
      if (id === ids[0] && job.result?.strategy) offerDraws(job, signal, onError);
    }
    if (signal.aborted) return;
    onEnd();
    await outcome?.showRisk();
  };
  for (const id of ids) follow(id).catch(onError);
}
