// Calls to the public API. Paths are relative, so the page also works under a proxy's prefix.

/** @import { Job, ListedJob, Point } from "./types.js" */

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
 * @param {string} path What follows `v1/jobs`.
 * @param {RequestInit & {headers?: Record<string, string>}} [init]
 */
async function call(path, init = {}) {
  const headers = { ...authorization(), ...init.headers };
  const reply = await fetch(`v1/jobs${path}`, { ...init, headers, cache: "no-store" }).catch(() => {
    throw new Problem(0, { detail: "the service cannot be reached" });
  });
  if (reply.ok) return reply;
  if (reply.status === 401) askForKey();
  throw new Problem(reply.status, await reply.json().catch(() => ({})));
}

/** @type {(...request: Parameters<typeof call>) => Promise<any>} */
const json = async (path, init) => (await call(path, init)).json();

/** @param {{status: Job["status"]}} job */
export const hasEnded = ({ status }) => status !== "queued" && status !== "running";

/** @type {(game: Blob, query: URLSearchParams, key: string) => Promise<Job>} */
export const submit = (game, query, key) =>
  json(`?${query}`, { method: "POST", body: game, headers: { "Idempotency-Key": key } });

/** @type {(query: URLSearchParams) => Promise<{jobs: ListedJob[], next_cursor: string | null}>} */
export const list = (query) => json(`?${query}`);

/** @type {(id: string) => Promise<Job>} */
export const cancel = (id) => json(`/${id}/cancel`, { method: "POST" });

/** @type {(id: string) => Promise<unknown>} */
export const remove = (id) => call(`/${id}`, { method: "DELETE" });

/** @type {(id: string, name: "game" | "certificate") => Promise<Blob>} */
export const file = async (id, name) => (await call(`/${id}/${name}`)).blob();

/** @type {(id: string, strategy: unknown[]) => Promise<{worst: {value: number} | null}>} */
export const evaluate = (id, strategy) =>
  json(`/${id}/evaluate`, { method: "POST", body: JSON.stringify({ strategy }) });

/** @type {(id: string, how: {count: number, seed?: number}) => Promise<{samples: string[][]}>} */
export const samples = (id, how) =>
  json(`/${id}/samples`, { method: "POST", body: JSON.stringify(how) });

/**
 * Yields the job with its history until it ends or `signal` aborts, and outlasts outages.
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {(problem: Problem | null) => void} onOutage Gets null once the outage is over.
 * @returns {AsyncGenerator<{job: Job, history: Point[]}>}
 */
export async function* follow(id, signal, onOutage) {
  let away = false;
  while (!signal.aborted) {
    try {
      const job = await json(`/${id}?wait=${POLL_SECONDS}`, { signal });
      const { progress } = await json(`/${id}/progress`, { signal });
      if (signal.aborted) return;
      if (away) onOutage(null);
      away = false;
      yield { job, history: progress };
      if (hasEnded(job)) return;
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Problem && error.passing)) throw error;
      away = true;
      onOutage(error);
      await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
    }
  }
}
