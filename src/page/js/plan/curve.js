// The guarantee against the number of resources, from a batch of revisions.

/** @import { Batch, Job, ListedJob, Security } from "../types.js" */

import { Chart, colour } from "../common/chart.js";
import { find, make, setNote, setText, whileBusy } from "../common/dom.js";
import { counted, figure, number, state } from "../common/format.js";
import { sentence } from "../common/messages.js";
import * as api from "../service/api.js";
import { counts } from "../targets/fields.js";

/** Up to this many resources, every number is tried. Beyond it, about this many are. */
const STEPS = 10;
const MAX_SECONDS = 30;

const card = find("#curve", HTMLElement);
const kinds = find("#curve-kind", HTMLSelectElement);
const plot = find("#curve-plot", HTMLElement);
const remove = find("#curve-remove", HTMLElement);
const output = find("#curve-output", HTMLElement);
const summary = find("#curve-summary", HTMLElement);
const notice = find("#curve-error", HTMLElement);
const holder = find("#curve-chart", HTMLElement);
const chart = new Chart(holder);

/** @typedef {{count: number, job: ListedJob, value: number | null, isProved: boolean}} Step */

/**
 * From none to twice as many, with the present number and its neighbours.
 * @type {(present: number, targets: number) => number[]}
 */
function countsToTry(present, targets) {
  const most = Math.max(present, Math.min(targets, Math.max(2 * present, present + 4)));
  const stride = Math.max(1, Math.ceil(most / STEPS));
  const spread = Array.from({ length: Math.floor(most / stride) + 1 }, (_, at) => at * stride);
  const all = new Set([...spread, present - 1, present, present + 1]);
  return [...all].filter((count) => count >= 0).sort((a, b) => a - b);
}

/**
 * Asking again gives the same batch. Numbers too small for the floors are left out.
 * @type {(job: Job, game: Security, kind: number) => Promise<Batch>}
 */
async function submit(job, game, kind) {
  const { path, count: present, kind: name } = counts(game)[kind];
  const time_limit = Math.min(job.options.time_limit ?? MAX_SECONDS, MAX_SECONDS);
  const jobs = countsToTry(present, game.targets.length).map((count) => ({
    from: job.id,
    patch: [{ op: "replace", path: `/${path.join("/")}`, value: count }],
    labels: api.inheritedLabels(job, { curve: name ?? "resources" }),
  }));
  for (;;) {
    try {
      const batch = { jobs, options: { time_limit, certificate: false } };
      return await api.submitBatch(batch, `curve-${job.id}-${kind}`);
    } catch (error) {
      const isShort = error instanceof api.Problem && error.code === "infeasible_constraints";
      const index = isShort && /^\/jobs\/(\d+)/.exec(error.place ?? "")?.[1];
      if (!index || jobs.length === 1) throw error;
      jobs.splice(Number(index), 1);
    }
  }
}

/** @type {(steps: Step[], present: number, job: Job, noun: string) => void} */
function draw(steps, present, { options: { concept } }, noun) {
  const stroke = () => colour(concept);
  /** @type {(size: number, fill: () => string) => uPlot.Series} */
  const dots = (size, fill) => ({ stroke, paths: () => null, points: { show: true, size, fill } });
  /** @type {(test: (step: Step) => boolean) => (number | null)[]} */
  const values = (test) => steps.map((step) => (test(step) ? step.value : null));
  const ticks = steps.map(({ count }) => count);
  const series = [
    {},
    { stroke, width: 2, spanGaps: true, points: { show: false } },
    dots(8, stroke),
    dots(8, () => colour("card")),
    dots(15, () => `${colour(concept)}44`),
  ];
  chart.draw(
    `${noun}s`,
    { series, scales: { x: { time: false } } },
    [
      ticks,
      values(() => true),
      values(({ isProved }) => isProved),
      values(({ isProved }) => !isProved),
      values(({ count }) => count === present),
    ],
    { whole: true },
  );
}

/** @type {(steps: Step[], present: number, what: string, noun: string) => string} */
function conclusion(steps, present, what, noun) {
  const [fewer, now, more] = [-1, 0, 1].map((change) => {
    const step = steps.find(({ count }) => count === present + change);
    return step?.isProved ? step.value : null;
  });
  if (now === null || more === null)
    return `Not every plan near ${counted(present, noun)} was proved best, so the table has ranges.`;
  const gain =
    more === now
      ? `One more ${noun} would not raise the ${what}.`
      : `One more ${noun} would raise the ${what} by ${number(more - now)}, to ${number(more)}.`;
  if (fewer === null) return gain;
  return `${gain} One fewer would ${fewer === now ? "lose nothing" : `lose ${number(now - fewer)}`}.`;
}

/** @type {(batch: Batch, job: Job, game: Security, kind: number) => void} */
function show(batch, job, game, kind) {
  const { count: present, kind: name } = counts(game)[kind];
  const noun = name === null ? "resource" : `${name} unit`;
  const what = job.options.concept === "pessimistic" ? "guarantee" : "payoff";
  // A job knows only the units of all kinds together.
  const others = counts(game).reduce((sum, { count }) => sum + count, -present);
  const steps = batch.jobs.map((one) => ({
    job: one,
    count: one.game.type === "security" ? one.game.resources - others : 0,
    value: one.result?.value ?? (one.result ?? one.progress).lower_bound,
    isProved: one.result?.termination === "optimal",
  }));
  const left = batch.jobs.filter((one) => !api.hasEnded(one)).length;
  const least = steps[0]?.count
    ? ` With too few, the least coverage that you ask for cannot be met.`
    : "";
  setText(
    summary,
    left
      ? `Solving: ${steps.length - left} of ${steps.length} done.`
      : conclusion(steps, present, what, noun) + least,
  );
  const rows = steps.map(({ count, job: one }) => {
    const link = Object.assign(make("a", "", "Open"), { href: `#${one.id}+${job.id}` });
    link.ariaLabel = `Open the plan with ${counted(count, noun)}`;
    const cells = [`${count}${count === present ? " (now)" : ""}`, figure(one) || state(one), link];
    return make("tr", count === present ? "present" : "", ...cells.map((c) => make("td", "", c)));
  });
  const headings = [`${noun}s`, `best ${what}`, "plan"].map((text) => make("th", "", text));
  find("thead", HTMLElement, card).replaceChildren(make("tr", "", ...headings));
  find("tbody", HTMLElement, card).replaceChildren(...rows);
  output.hidden = remove.hidden = false;
  if (plot.matches(":focus")) card.focus({ preventScroll: true });
  plot.hidden = true;
  holder.ariaLabel = `The best ${what} against the number of ${noun}s, as in the table`;
  draw(steps, present, job, noun);
}

/**
 * Keeps the curve in the address, so that it is there after a reload or a look at one of its plans.
 * @param {string} [id]
 */
function remember(id) {
  const [jobs] = location.hash.split("/");
  history.replaceState(null, "", id ? `${jobs}/${id}` : jobs);
}

/**
 * @param {Job} job
 * @param {Security} game
 * @param {AbortSignal} signal
 * @param {string} [batchId] Of a curve that was plotted earlier.
 */
export function offerCurve(job, game, signal, batchId) {
  let current = new AbortController();
  const onError = (/** @type {unknown} */ error) =>
    signal.aborted || setNote(notice, error ? sentence(error) : "");
  const clear = () => {
    current.abort();
    current = new AbortController();
    output.hidden = remove.hidden = true;
    plot.hidden = false;
    onError(null);
    return AbortSignal.any([signal, current.signal]);
  };
  /** @type {(id: string, wanted: AbortSignal) => Promise<void>} */
  const follow = async (id, wanted) => {
    let shown = "";
    for await (const batch of api.followBatch(id, wanted, onError)) {
      const varied = batch.jobs.map(
        ({ from, labels }) => from === job.id && "curve" in labels && labels.curve,
      );
      const kind = counts(game).findIndex(({ kind }) => (kind ?? "resources") === varied[0]);
      if (kind < 0) return;
      kinds.selectedIndex = kind;
      const news = batch.jobs.map((one) => figure(one) + one.status).join();
      if (news !== shown) show(batch, job, game, kind);
      shown = news;
    }
  };
  const start = async () => {
    const wanted = clear();
    const { id } = await submit(job, game, kinds.selectedIndex);
    if (wanted.aborted) return;
    remember((batchId = id));
    follow(id, wanted).catch(onError);
  };
  const forget = () => {
    clear();
    remember();
  };
  const discard = async () => {
    current.abort();
    if (batchId) await api.removeBatch(batchId);
    if (signal.aborted) return;
    forget();
    plot.focus();
  };
  kinds.replaceChildren(...counts(game).map(({ kind }) => new Option(kind ?? "")));
  find("#curve-which", HTMLElement).hidden = kinds.length < 2;
  kinds.addEventListener("change", forget, { signal });
  plot.addEventListener("click", () => whileBusy(plot, start, onError), { signal });
  remove.addEventListener("click", () => whileBusy(remove, discard, onError), { signal });
  const wanted = clear();
  card.hidden = false;
  if (batchId) follow(batchId, wanted).catch(onError);
}
