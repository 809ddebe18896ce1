// What a caller writes against the generated types. The compiler is the test.

import type { components, paths } from "./api";

type Schemas = components["schemas"];
type Submit = paths["/v1/jobs"]["post"];
type Body = NonNullable<Submit["requestBody"]>["content"]["application/json"];

declare const payoffs: number[][][];

export const noOption: Body = { game: { payoffs }, options: {} };
export const oneOption: Body = { game: { payoffs }, options: { time_limit: 5 } };
export const bare: Body = { payoffs };
export const bayesian: Body = { types: [{ payoffs: [[1, "1/3"]], leader_payoffs: [[0, 2]] }] };
export const doubted: Schemas["Attacker"] = {
  covered: [-1, [-3, -2]],
  uncovered: { gate: [1, "7/3"], shed: 2 },
  abstain: [0, 1],
};
export const revision: Body = {
  from: "an id",
  patch: [{ op: "replace", path: "/resources", value: 3 }],
  webhook: { url: "https://planner.example.org", secret: "whsec_" },
};
export const batch: Schemas["BatchRequest"] = { jobs: [revision, bare], labels: ["curve"] };
export const told = (ended: Schemas["Batch"]) => ended.webhook?.status === "delivered";
export const margins = (result: Schemas["Solution"]) => result.prospects?.map((one) => one.margin);
export const query: Submit["parameters"]["query"] = { wait: 10, concept: "optimistic" };
export const draws: Schemas["SamplesRequest"] = {};

// @ts-expect-error There is no such concept.
export const misspelt: Schemas["Options"] = { concept: "hopeful" };

export function describe(job: Submit["responses"][200]["content"]["application/json"]): string {
  const players: number = job.game.players;
  const size = job.game.type === "normal_form" ? job.game.shape.join(" by ") : job.game.type;
  return `${job.status}: ${players} players, ${size}, worth ${job.result?.exact.value}`;
}
