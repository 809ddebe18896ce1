// The parts of the API's replies that the page reads. `openapi.yaml` has them in full.

export type Concept = "pessimistic" | "optimistic";
export type Exact = number | string;

export interface Point {
  lower_bound: number | null;
  upper_bound: number | null;
  nodes: number;
  elapsed_seconds: number;
}

export interface Prospect {
  actions: number[];
  names: string[];
  count: number;
  next_name: string | null;
  margin: number | null;
}

export interface Assignment {
  resource: string;
  unit: number;
  schedule: string;
  targets: string[];
  cost: number;
  path?: string[];
}

export interface Deployment {
  probability: number;
  assignments: Assignment[];
}

export type Plan = { strategy: Exact[] } | { deployments: Deployment[] };

export interface Samples {
  samples: string[][];
  assignments: Assignment[][] | null;
}

export interface Result {
  termination: string;
  proof: "exact" | "numerical";
  value: number | null;
  attained: boolean | null;
  lower_bound: number | null;
  upper_bound: number | null;
  strategy: number[] | null;
  strategy_value: number | null;
  response: number[] | null;
  cost?: number | null;
  deployments?: Deployment[] | null;
  prospects?: Prospect[] | null;
  exact: { value: string | null; strategy: string[] | null };
  names: { leader: string; strategy: string[]; followers: string[]; response: string[] | null };
  warnings: { code: string; message: string }[];
  stats: { nodes: number; solve_seconds: number };
}

export type GameSummary = {
  title: string | null;
  leader: number;
  constraints: number;
  reading?: { description: string[]; warnings: Result["warnings"] };
} & (
  | { type: "normal_form"; shape: number[] }
  | {
      type: "security";
      targets: number;
      attackers: number;
      resources: number;
      interaction: string;
      schedules?: number;
      intervals?: boolean;
    }
  | { type: "bayesian"; actions: number; types: number; choices: number }
);

export interface ListedJob {
  id: string;
  status: "queued" | "running" | "completed" | "cancelled" | "failed";
  labels: Record<string, string> | string[];
  options: {
    concept: Concept;
    certificate: boolean;
    follower_tolerance: Exact;
    time_limit: number | null;
  };
  game: GameSummary;
  created_at: string;
  error: { detail: string } | null;
  from?: string | null;
  batch?: string | null;
  progress: Point;
  result: Pick<Result, "termination" | "value" | "lower_bound" | "upper_bound"> | null;
}

export interface Batch {
  id: string;
  status: ListedJob["status"];
  jobs: ListedJob[];
}

export interface Evaluation {
  worst: { value: number; names: string[] } | null;
  best: { value: number } | null;
  cost: number | null;
  violated_constraints: number[];
  violated_coverage: number[];
}

export type Path = (string | number)[];

export interface Operation {
  op: "add" | "remove" | "replace";
  path: string;
  value?: unknown;
}

export interface Job extends ListedJob {
  progress: Point & { strategy: number[] | null };
  result: Result | null;
}

export type Table = Exact | Table[];

export interface NormalForm {
  type: "normal_form";
  players: { name: string; actions: string[] }[];
  leader: number;
  payoffs: Table[];
  constraints?: { coefficients: Exact[]; min?: Exact; max?: Exact }[];
}

export type Interval = Exact | [Exact, Exact];

export interface Kind {
  name: string;
  count: number;
  targets?: string[];
  schedules?: { targets?: string[] }[];
  routes?: { base: string | string[] };
}

export interface Security {
  type: "security";
  resources: number | Kind[];
  interaction: string;
  edges?: { from: string; to: string; length: Exact }[];
  targets: { name: string; covered: Exact; uncovered: Exact; position?: [number, number] }[];
  attackers: {
    name: string;
    weight?: Exact;
    abstain?: Interval;
    covered: Interval[];
    uncovered: Interval[];
    defender_covered?: Exact[];
    defender_uncovered?: Exact[];
  }[];
  constraints?: { coefficients: Exact[] }[];
}

export type Game = NormalForm | Security | { type: "bayesian"; actions: string[] };
