// The parts of the API's replies that the page reads. `openapi.yaml` has them in full.

export type Concept = "pessimistic" | "optimistic";
export type Exact = number | string;

export interface Point {
  lower_bound: number | null;
  upper_bound: number | null;
  nodes: number;
  elapsed_seconds: number;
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
  exact: { value: string | null; strategy: string[] | null };
  names: { leader: string; strategy: string[]; followers: string[]; response: string[] | null };
  warnings: { code: string; message: string }[];
  stats: { nodes: number; solve_seconds: number };
}

export type GameSummary = { title: string | null; leader: number; constraints: number } & (
  | { type: "normal_form"; shape: number[] }
  | { type: "security"; targets: number; attackers: number; resources: number }
);

export interface ListedJob {
  id: string;
  status: "queued" | "running" | "completed" | "cancelled" | "failed";
  labels: Record<string, string> | string[];
  options: { concept: Concept; certificate: boolean; follower_tolerance: Exact };
  game: GameSummary;
  created_at: string;
  error: { detail: string } | null;
  result: Pick<Result, "termination" | "value"> | null;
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

export type Game = NormalForm | { type: "security"; targets: { name: string }[] };
