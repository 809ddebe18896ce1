// The card of one job: its value, its guarantee, its strategy and what can be done with it.

/** @import { Job, Result } from "../types.js" */

import * as api from "../service/api.js";
import { bars } from "./bars.js";
import { sheet } from "../common/csv.js";
import { find, make, save, setText, whileBusy } from "../common/dom.js";
import { answer, prospectTable } from "./followers.js";
import { counted, downloadName, duration, state } from "../common/format.js";
import { sentence } from "../common/messages.js";
import { isAboutFile } from "./reading.js";
import { lottery } from "./roster.js";
import { headline, risk, verdict, words } from "./verdict.js";

const template = find("#outcome", HTMLTemplateElement);

export class Outcome {
  card = find("section", HTMLElement, document.importNode(template.content, true));
  #job;

  /**
   * @param {Job} job
   * @param {{onError: (error: unknown) => void, onDeleted: () => void}} listeners
   */
  constructor(job, { onError, onDeleted }) {
    this.#job = job;
    const { id, options } = job;
    this.card.classList.add(options.concept);
    this.card.ariaLabel = this.#part("h3").textContent = options.concept;
    const { strategy } = words(job);
    this.#part(".coverage").ariaLabel = `Download ${strategy} as CSV`;
    this.#part(".coverage").textContent = strategy === "coverage" ? "↓ Coverage" : "↓ Strategy";
    const actions = {
      ".cancel": () => api.cancel(id),
      ".result": async () => {
        const text = JSON.stringify(this.#job.result, null, 2);
        save(new Blob([text], { type: "application/json" }), downloadName(job, "result.json"));
      },
      ".coverage": async () => {
        const text = await (await api.file(id, "coverage")).text();
        save(sheet(text), downloadName(job, `${strategy}.csv`));
      },
      ".game": async () => save(await api.file(id, "game"), downloadName(job, "game.json")),
      ".certificate": async () =>
        save(await api.file(id, "certificate"), downloadName(job, "certificate.zst")),
      ".delete": async () => {
        if (confirm("Delete this job, with its game and result?"))
          await api.remove(id).then(onDeleted);
      },
    };
    for (const [selector, action] of Object.entries(actions)) {
      const button = this.#part(selector);
      button.addEventListener("click", () => whileBusy(button, action, onError));
    }
  }

  /** @param {"Before" | "After"} side Its place in a revision. */
  nameAs(side) {
    const { concept } = this.#job.options;
    this.card.classList.add(side.toLowerCase());
    this.card.ariaLabel = side;
    this.#part("h3").replaceChildren(side, make("small", "muted", ` ${concept}`));
  }

  /** @param {string} selector */
  #part(selector) {
    return find(selector, HTMLElement, this.card);
  }

  /**
   * @param {Job} job
   * @param {string[]} names Of the strategy's entries, for as long as there is no result.
   */
  update(job, names) {
    this.#job = job;
    const { result, progress } = job;
    const badge = this.#part(".badge");
    setText(badge, (badge.dataset.state = state(job)));
    const figure = headline(job);
    this.#part(".headline").replaceChildren(
      ...(figure ? [make("strong", "", figure[0]), figure[1]] : []),
    );
    setText(this.#part(".verdict"), verdict(job));
    const seconds = result?.stats.solve_seconds ?? progress.elapsed_seconds;
    const nodes = counted((result?.stats ?? progress).nodes, "node");
    setText(this.#part(".cost"), seconds ? `${duration(seconds)}, ${nodes}` : "");

    const { strategy } = result ?? progress;
    const heading =
      job.game.type === "security"
        ? "How often each target is covered"
        : `${result?.names.leader || "The leader"} commits to`;
    const shares = strategy
      ? [
          make("h4", "", heading),
          ...bars(strategy, result?.names.strategy ?? names, job.game.type === "security"),
        ]
      : [];
    this.#part(".strategy").replaceChildren(...shares);

    const dropped = result?.warnings.some(({ code }) => code === "certificate_dropped");
    const cancel = this.#part(".cancel");
    this.#part(".result").hidden = !result;
    if (result && cancel.matches(":focus")) this.#part(".result").focus({ preventScroll: true });
    cancel.hidden = api.hasEnded(job);
    this.#part(".coverage").hidden = !result?.strategy;
    this.#part(".certificate").hidden = !result || !job.options.certificate || !!dropped;
    if (result) this.#showEnd(result);
  }

  /** @param {Result} result */
  #showEnd({ names, warnings, prospects, deployments, cost }) {
    // Those about the file are shown above the cards.
    const own = warnings.filter(({ message }) => !isAboutFile(this.#job.game, message));
    const notices = own.map(({ message }) => make("p", "notice", sentence(message)));
    this.#part(".warnings").replaceChildren(...notices);
    const { follower } = words(this.#job);
    if (names.response)
      this.#part(".response").replaceChildren(...answer(names.followers, names.response, follower));
    if (deployments) this.#part(".lottery").replaceChildren(lottery(deployments, cost ?? 0));
    if (prospects)
      this.#part(".prospects").replaceChildren(
        ...prospectTable(names.followers, prospects, follower),
      );
  }

  /** Adds what an optimistic strategy earns at worst. */
  async showRisk() {
    const { id, options, result } = this.#job;
    if (options.concept !== "optimistic" || !result) return;
    // Rounded floats could fall on either side of the very ties that this is about.
    const { deployments, exact } = result;
    const plan = deployments ? { deployments } : exact.strategy && { strategy: exact.strategy };
    if (!plan) return;
    const { worst } = await api.evaluate(id, plan);
    const text = worst && risk(this.#job, worst.value);
    if (text) this.#part(".warnings").prepend(make("p", "notice", text));
  }
}
