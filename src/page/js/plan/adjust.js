// A plan as a table, in which it can be changed by hand to see what it is then worth.

/** @import { Column } from "../common/grid.js" */
/** @import { Exact, Job, Operation, Result, Security } from "../types.js" */

import { csv } from "../common/csv.js";
import { find, make, save, setNote, setText, whileBusy } from "../common/dom.js";
import { PERCENT, float } from "../common/entries.js";
import { downloadName, listed, number, percent } from "../common/format.js";
import { Grid } from "../common/grid.js";
import { sentence } from "../common/messages.js";
import { Problem, evaluate, newKey, revise } from "../service/api.js";
import { attackersByTarget, unlistedRisk } from "./risk.js";
import { worth } from "./worth.js";

const PAUSE_MILLISECONDS = 250;

/** Sums of floats are trusted this far. */
const ROUNDING = 1e-9;

const card = find("#adjust", HTMLElement);
const report = find("#adjust-worth", HTMLElement);
const total = find("#adjust-total", HTMLElement);
const keep = find("#adjust-keep", HTMLElement);
const download = find("#adjust-save", HTMLElement);
const reset = find("#adjust-reset", HTMLElement);

/**
 * Whole percentages with the same total, or as much of it as they can have.
 * @param {number[]} shares
 */
function wholePercents(shares) {
  const percents = shares.map((share) => Math.floor(share * 100 + ROUNDING));
  const lost = shares.map((share, at) => ({ at, part: share * 100 - percents[at] }));
  const spare = Math.floor(lost.reduce((sum, { part }) => sum + part, 100 * ROUNDING));
  for (const { at } of lost.sort((a, b) => b.part - a.part).slice(0, spare)) percents[at]++;
  return percents;
}

class Adjustment {
  /** What was typed, by index. The other entries keep their exact shares. */
  #typed = /** @type {Map<number, string>} */ (new Map());
  #job;
  #game;
  #signal;
  #names;
  #solved;
  #risk;
  #grid;
  #earlier = /** @type {Map<string, number> | null} */ (null);
  #timer = 0;
  /** Changes with the plan, so a late reply is known, and a retry makes no second job. */
  #key = newKey();

  /**
   * @param {Job} job
   * @param {Result} result
   * @param {Security | null} game
   * @param {AbortSignal} signal
   */
  constructor(job, result, game, signal) {
    this.#job = job;
    this.#game = game;
    this.#signal = signal;
    this.#names = result.names.strategy;
    /** @type {Exact[]} */
    this.#solved = result.exact.strategy ?? result.strategy ?? [];
    this.#risk = attackersByTarget(result);
    /** @type {Grid<number>} */
    this.#grid = new Grid(
      find("#adjust-grid", HTMLElement),
      game ? "target" : "action",
      (at) => this.#names[at],
    );
    /** @type {[HTMLElement, () => unknown][]} */
    const actions = [
      [find("#adjust-round", HTMLElement), () => this.#round()],
      [reset, () => this.#retype([])],
      [download, () => this.#download()],
      [keep, () => this.#keep()],
    ];
    for (const [button, action] of actions) {
      const [run, onError] = [async () => action(), this.#refuse.bind(this)];
      button.addEventListener("click", () => whileBusy(button, run, onError), { signal });
    }
    setNote(find("#adjust-note", HTMLElement), game ? unlistedRisk(result) : "");
    this.#retype([]);
    card.hidden = false;
  }

  /** @param {Result} result Of the job that this one revises. */
  compareWith({ names, strategy }) {
    if (!strategy) return;
    this.#earlier = new Map(names.strategy.map((name, at) => [name, strategy[at]]));
    // Making the table anew would take the focus from someone who is typing in it.
    if (!card.contains(document.activeElement)) this.#show();
  }

  #show() {
    const [names, earlier] = [this.#names, this.#earlier];
    const shares = this.#job.result?.strategy ?? [];
    /** @type {(heading: string, share: (at: number) => number) => Column<number>} */
    const figure = (heading, share) => ({
      heading,
      className: "figure",
      key: share,
      cell: (at) => (isNaN(share(at)) ? "–" : percent(share(at))),
    });
    const name = (/** @type {number} */ at) => names[at];
    /** @type {Column<number>[]} */
    const columns = [{ heading: this.#game ? "Target" : "Action", key: name, cell: name }];
    if (this.#game)
      columns.push({
        heading: "At risk from",
        className: "risk",
        key: (at) => -(this.#risk.get(at)?.length ?? 0),
        cell: (at) => listed(this.#risk.get(at) ?? [], 2),
      });
    if (earlier) columns.push(figure("Before", (at) => earlier.get(names[at]) ?? NaN));
    columns.push(figure("Solved", (at) => shares[at]));
    columns.push({ heading: "Yours, %", className: "figure", cell: (at) => this.#input(at) });
    this.#grid.show([...names.keys()], columns);
  }

  /** @param {number} at */
  #input(at) {
    const input = Object.assign(make("input", this.#typed.has(at) ? "changed" : ""), {
      value: this.#typed.get(at) ?? "",
      placeholder: percent(this.#job.result?.strategy?.[at] ?? 0).slice(0, -1),
      ariaLabel: `${this.#names[at]}: your percentage`,
    });
    input.addEventListener("input", () => {
      if (input.value.trim()) this.#typed.set(at, input.value.trim());
      else this.#typed.delete(at);
      input.classList.toggle("changed", this.#typed.has(at));
      this.#changed();
    });
    return input;
  }

  /** @param {string[]} texts */
  #retype(texts) {
    this.#typed = new Map(texts.entries());
    this.#show();
    this.#changed();
  }

  #round() {
    this.#retype(wholePercents(this.#strategy().map(float)).map(String));
  }

  #strategy() {
    const strategy = [...this.#solved];
    for (const [at, text] of this.#typed) {
      try {
        strategy[at] = /** @type {Exact} */ (PERCENT.read(text));
      } catch (error) {
        throw new Error(`${this.#names[at]}: ${sentence(error)}.`, { cause: error });
      }
    }
    return strategy;
  }

  #changed() {
    this.#key = newKey();
    clearTimeout(this.#timer);
    reset.hidden = !this.#typed.size;
    keep.hidden = download.hidden = true;
    report.ariaBusy = `${this.#typed.size > 0}`;
    if (!this.#typed.size) {
      report.replaceChildren();
      setText(total, "");
      return;
    }
    const key = this.#key;
    const isCurrent = () => key === this.#key && !this.#signal.aborted;
    const run = () => this.#evaluate(isCurrent).catch((e) => isCurrent() && this.#refuse(e));
    this.#timer = setTimeout(() => isCurrent() && run(), PAUSE_MILLISECONDS);
  }

  /** @param {() => boolean} isCurrent */
  async #evaluate(isCurrent) {
    setText(total, "");
    const strategy = this.#strategy();
    this.#checkTotal(strategy.reduce((/** @type {number} */ sum, one) => sum + float(one), 0));
    const evaluation = await evaluate(this.#job.id, { strategy });
    if (!isCurrent()) return;
    report.replaceChildren(...worth(this.#job, evaluation));
    report.ariaBusy = "false";
    download.hidden = false;
    const { worst, violated_constraints: broken, violated_coverage: outside } = evaluation;
    keep.hidden = !this.#game || !worst || broken.length + outside.length > 0;
  }

  /**
   * The service would scale away a small excess, and so judge another plan than the one typed.
   * @param {number} sum
   */
  #checkTotal(sum) {
    const resources = this.#job.game.type === "security" ? this.#game?.resources : 1;
    if (typeof resources !== "number") return;
    const [used, off] = [sum, Math.abs(sum - resources)].map((share) => `${number(share * 100)}%`);
    setText(total, `In use: ${used} of ${number(resources * 100)}%`);
    if (sum > resources + ROUNDING)
      throw new Error(`That is ${off} more than there is. Lower something else by as much.`);
    if (!this.#game && sum < resources - ROUNDING)
      throw new Error(`The chances must add up to 100%. Raise something by ${off}.`);
  }

  /** @param {unknown} error */
  #refuse(error) {
    const place = error instanceof Problem ? ` (at ${error.place})` : "";
    const text = sentence(error)
      .replace(place, "")
      .replace("No lottery over deployments gives", "No mix of the units’ schedules gives");
    report.replaceChildren(make("p", "notice error", text));
    report.ariaBusy = "false";
  }

  #download() {
    const places = this.#game?.targets.map(({ position }) => position);
    const hasPlaces = places?.some(Boolean);
    const header = this.#game ? ["target", "coverage"] : ["action", "probability"];
    const rows = this.#strategy().map((share, at) => [
      this.#names[at],
      float(share),
      ...(hasPlaces ? (places?.[at] ?? ["", ""]) : []),
    ]);
    const sheet = csv([[...header, ...(hasPlaces ? ["longitude", "latitude"] : [])], ...rows]);
    save(sheet, downloadName(this.#job, `adjusted-${this.#game ? "coverage" : "strategy"}.csv`));
  }

  /** A revision in which each target's floor and cap are its coverage has just this plan. */
  async #keep() {
    const strategy = this.#strategy();
    const value = this.#game?.targets.map((target, at) => ({
      ...target,
      min_coverage: strategy[at],
      max_coverage: strategy[at],
    }));
    /** @type {Operation[]} */
    const patch = [{ op: "replace", path: "/targets", value }];
    const { id } = await revise(this.#job, patch, this.#key, { plan: "by hand" });
    if (!this.#signal.aborted) location.hash = `${id}+${this.#job.id}`;
  }
}

/**
 * Gives a function that adds the plan of the job's parent to the table.
 * @param {Job} job
 * @param {Security | null} game
 * @param {AbortSignal} signal
 * @returns {(parent: Result) => void}
 */
export function offerAdjusting(job, game, signal) {
  // A large job that was cancelled between attempts has a plan without names.
  if (!job.result?.names.strategy.length) return () => {};
  const adjustment = new Adjustment(job, job.result, game, signal);
  return (parent) => adjustment.compareWith(parent);
}
