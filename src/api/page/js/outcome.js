// The card of one job: its value, its guarantee, its strategy and what can be done with it.

/** @import { Job, Result } from "./types.js" */

import * as api from "./api.js";
import { bars } from "./bars.js";
import { find, make, save, setText, whileBusy } from "./dom.js";
import { counted, duration, sentence, state } from "./format.js";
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
    const actions = {
      ".cancel": () => api.cancel(id),
      ".result": async () => {
        const text = JSON.stringify(this.#job.result, null, 2);
        save(new Blob([text], { type: "application/json" }), `${id}.result.json`);
      },
      ".certificate": async () => save(await api.file(id, "certificate"), `${id}.certificate.zst`),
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
        ? "Coverage"
        : `${result?.names.leader || "The leader"} commits to`;
    const shares = strategy
      ? [make("h4", "", heading), ...bars(strategy, result?.names.strategy ?? names)]
      : [];
    this.#part(".strategy").replaceChildren(...shares);

    const dropped = result?.warnings.some(({ code }) => code === "certificate_dropped");
    const cancel = this.#part(".cancel");
    this.#part(".result").hidden = !result;
    if (result && cancel.matches(":focus")) this.#part(".result").focus({ preventScroll: true });
    cancel.hidden = api.hasEnded(job);
    this.#part(".certificate").hidden = !result || !job.options.certificate || !!dropped;
    if (result) this.#showEnd(result);
  }

  /** @param {Result} result */
  #showEnd({ names, warnings }) {
    const notices = warnings.map(({ message }) => make("p", "notice", sentence(message)));
    this.#part(".warnings").replaceChildren(...notices);
    if (!names.response) return;
    const answers = names.response.map((action, follower) =>
      make("div", "", make("dt", "", names.followers[follower]), make("dd", "", action)),
    );
    const heading = make("h4", "", `The ${words(this.#job).followers} answer`);
    this.#part(".response").replaceChildren(heading, make("dl", "", ...answers));
  }

  /** Adds what an optimistic strategy earns at worst. */
  async showRisk() {
    const { id, options, result } = this.#job;
    // Rounded floats could fall on either side of the very ties that this is about.
    if (options.concept !== "optimistic" || !result?.exact.strategy) return;
    const { worst } = await api.evaluate(id, result.exact.strategy);
    const text = worst && risk(this.#job, worst.value);
    if (text) this.#part(".warnings").prepend(make("p", "notice", text));
  }
}
