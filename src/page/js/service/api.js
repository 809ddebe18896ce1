// Calls to the public API. Paths are relative, so the page also works under a proxy's prefix.

/** @import { Batch, Evaluation, Game, Job, ListedJob, Operation, Plan, Point, Samples } from "../types.js" */

import { askForKey, authorization } from "./key.js";

const POLL_SECONDS = 0.3;
const RETRY_MILLISECONDS = 1000;

/** A refusal by the service, or the lack of a reply, which has status 0. */
export class Problem extends Error {
  /**
   * @param {number} status
   * @param {{detail?: string, code?: string, place?: string}} body
   */
  constructor(status, { detail, code, place }) {
    super(detail ?? `the service answered with status ${status}`);
    this.status = status;
    this.code = code;
    this.place = place;
  }

  /** Whether the same request may succeed later. */
  get passing() {
    return [0, 502, 503, 504].includes(this.status);
  }
}

/**
 * @param {string} path What follows `v1/`.
 * @param {RequestInit & {headers?: Record<string, string>}} [init]
 */
async function call(path, init = {}) {
  /** @type {Record<string, string>} */
  const headers = { ...authorization(), ...init.headers };
  const reply = await fetch(`v1/${path}`, { ...init, headers, cache: "no-store" }).catch(() => {
    throw new Problem(0, { detail: "the service cannot be reached" });
  });
  if (reply.ok) return reply;
  // The reply may be to a key that has since been replaced.
  if (reply.status === 401 && headers.Authorization === authorization().Authorization) askForKey();
  throw new Problem(reply.status, await reply.json().catch(() => ({})));
}

/** @type {(...request: Parameters<typeof call>) => Promise<any>} */
const json = async (path, init) => (await call(path, init)).json();

/** @param {{status: Job["status"]}} job */
export const hasEnded = ({ status }) => status !== "queued" && status !== "running";

/** A request that is repeated with its key makes no second job. */
export const newKey = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** @type {(path: string, body: unknown, key?: string) => Promise<any>} */
const post = (path, body, key) =>
  json(path, {
    method: "POST",
    body: body instanceof Blob ? body : JSON.stringify(body),
    headers: key ? { "Idempotency-Key": key } : {},
  });

/** @type {(game: Blob, query: URLSearchParams, key?: string) => Promise<Job>} */
export const submit = (game, query, key) => post(`jobs?${query}`, game, key);

/**
 * Adds a label of the page's own, unless the body brings labels, and so takes none from the query.
 * @type {(game: Blob, query: URLSearchParams, label: string, key?: string) => Promise<Job>}
 */
export const submitLabelled = (game, query, label, key) =>
  submit(game, new URLSearchParams([...query, ["label", label]]), key).catch((error) => {
    if (error instanceof Problem && error.place === "label") return submit(game, query, key);
    throw error;
  });

/**
 * A job's labels for a revision of it, with some more.
 * @type {(job: Job, more: Record<string, string>) => Job["labels"]}
 */
export function inheritedLabels({ labels }, more) {
  const pairs = Array.isArray(labels) ? [] : Object.entries(labels);
  const texts = Array.isArray(labels) ? labels : [];
  const all = [...pairs, ...texts.map((text) => text.split(/[=:](.*)/s, 2))];
  // A revision of a point on a curve is not on that curve.
  const kept = all.filter(([key]) => key !== "curve").map(([key, value = ""]) => [key, value]);
  return { ...Object.fromEntries(kept), ...more };
}

/** @type {(job: Job, patch: Operation[], key: string, labels?: Record<string, string>) => Promise<Job>} */
export const revise = (job, patch, key, labels = {}) =>
  post("jobs", { from: job.id, patch, labels: inheritedLabels(job, labels) }, key);

/** @type {(query: URLSearchParams) => Promise<{jobs: ListedJob[], next_cursor: string | null}>} */
export const list = (query) => json(`jobs?${query}`);

/** @type {(id: string) => Promise<Job>} */
export const cancel = (id) => json(`jobs/${id}/cancel`, { method: "POST" });

/** @type {(id: string) => Promise<unknown>} */
export const remove = (id) => call(`jobs/${id}`, { method: "DELETE" });

/** @type {(id: string, name: "game" | "certificate" | "coverage") => Promise<Blob>} */
export const file = async (id, name) => (await call(`jobs/${id}/${name}`)).blob();

/**
 * A number that a double cannot name comes as a string, so parsing rounds nothing.
 * @type {(id: string) => Promise<Game>}
 */
export const game = (id) => json(`jobs/${id}/game`);

/** Marks the jobs of `read`, which nobody asked to see. */
export const READING_LABEL = "only-read";

/**
 * What a file says, with its game if that has targets. Only a job has the service read a file, so
 * one is made with no time to solve in, and deleted again.
 * @type {(file: Blob, query: URLSearchParams) => Promise<{job: Job, game: Game | null}>}
 */
export async function read(file, query) {
  const job = await submitLabelled(
    file,
    new URLSearchParams([...query, ["time_limit", "0.001"]]),
    READING_LABEL,
  );
  try {
    return { job, game: job.game.type === "security" ? await game(job.id) : null };
  } finally {
    await remove(job.id);
  }
}

/** @type {(id: string, plan: Plan) => Promise<Evaluation>} */
export const evaluate = (id, plan) => post(`jobs/${id}/evaluate`, plan);

/** @type {(id: string, how: {count: number, seed?: number}) => Promise<Samples>} */
export const samples = (id, how) => post(`jobs/${id}/samples`, how);

/** @type {(batch: {jobs: object[], options: object}, key: string) => Promise<Batch>} */
export const submitBatch = (batch, key) => post("batches", batch, key);

/** @type {(id: string) => Promise<unknown>} */
export const removeBatch = (id) => call(`batches/${id}`, { method: "DELETE" });

/**
 * Yields what `look` finds until that is final or `signal` aborts, and outlasts outages.
 * @template T
 * @param {() => Promise<T>} look
 * @param {(found: T) => boolean} isFinal
 * @param {AbortSignal} signal
 * @param {(problem: Problem | null) => void} onOutage Gets null once the outage is over.
 * @returns {AsyncGenerator<T, void>}
 */
async function* poll(look, isFinal, signal, onOutage) {
  let away = false;
  while (!signal.aborted) {
    try {
      const found = await look();
      if (signal.aborted) return;
      if (away) onOutage(null);
      away = false;
      yield found;
      if (isFinal(found)) return;
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Problem && error.passing)) throw error;
      away = true;
      onOutage(error);
      await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
    }
  }
}

/** @typedef {(problem: Problem | null) => void} OnOutage */

/** @type {(id: string, signal: AbortSignal, onOutage: OnOutage) => AsyncGenerator<{job: Job, history: Point[]}, void>} */
export function follow(id, signal, onOutage) {
  const look = async () => ({
    job: await json(`jobs/${id}?wait=${POLL_SECONDS}`, { signal }),
    history: (await json(`jobs/${id}/progress`, { signal })).progress,
  });
  return poll(look, ({ job }) => hasEnded(job), signal, onOutage);
}

/** @type {(id: string, signal: AbortSignal, onOutage: OnOutage) => AsyncGenerator<Batch, void>} */
export function followBatch(id, signal, onOutage) {
  /** @type {() => Promise<Batch>} */
  const look = () => json(`batches/${id}?wait=${POLL_SECONDS}`, { signal });
  return poll(look, hasEnded, signal, onOutage);
}
