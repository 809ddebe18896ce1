// How a revision differs from its parent, in words.

/** @import { Game, Job, Security } from "../types.js" */
/** @import { Field } from "./fields.js" */

import { find, make } from "../common/dom.js";
import { counted, number } from "../common/format.js";
import { NAME_FIELD, counts, fieldName, fields, valueAt } from "./fields.js";

const MAX_LINES = 6;

const card = find("#changes", HTMLElement);

/** @type {(a: unknown, b: unknown) => boolean} */
const same = (a, b) => a === b || JSON.stringify(a) === JSON.stringify(b);

/** @type {(before: Security, after: Security) => Generator<string>} */
function* targetChanges(before, after) {
  const left = new Map(before.targets.map(({ name }, at) => [name, at]));
  const kept = new Set(after.targets.map(({ name }) => name));
  const key = (/** @type {Field} */ field) => fieldName(field, `${field.attacker}`);
  const earlier = new Map(fields(before).map((field) => [key(field), field]));
  const pairs = fields(after).flatMap((field) => {
    const old = earlier.get(key(field));
    return old && field !== NAME_FIELD ? [[old, field]] : [];
  });
  for (const [at, { name }] of after.targets.entries()) {
    // A new name in the place of one that is gone, with the same payoffs, is that target renamed.
    const there = before.targets[at];
    const isRenamed = there && !kept.has(there.name) && same({ ...there, name }, after.targets[at]);
    const origin = left.get(name) ?? (isRenamed ? at : undefined);
    if (origin === undefined) {
      yield `${name}: added`;
      continue;
    }
    const oldName = before.targets[origin].name;
    left.delete(oldName);
    if (oldName !== name) yield `${oldName}: renamed to ${name}`;
    for (const [old, field] of pairs) {
      const values = [valueAt(before, old.path(origin)), valueAt(after, field.path(at))];
      if (same(values[0], values[1])) continue;
      const texts = values.map((value) =>
        value === undefined ? (field.placeholder ?? "none") : field.entry.show(value),
      );
      yield `${fieldName(field, name)} ${texts.join(" → ")}`;
    }
  }
  for (const name of left.keys()) yield `${name}: removed`;
}

/** @type {(before: Game, after: Game) => Generator<string>} */
function* gameChanges(before, after) {
  if (before.type !== "security" || after.type !== "security") {
    if (!same(before, after)) yield "The game changed";
    return;
  }
  const earlier = new Map(counts(before).map(({ kind, count }) => [kind, count]));
  for (const { kind, count } of counts(after))
    if (earlier.get(kind) !== count)
      yield `${kind === null ? "Resources" : `${kind} units`}: ${earlier.get(kind) ?? 0} → ${count}`;
  yield* targetChanges(before, after);

  /** @type {Record<string, (game: Security) => unknown>} */
  const rest = {
    "The attackers": ({ attackers, interaction }) => [
      interaction,
      attackers.map(({ name, weight, abstain }) => [name, weight, abstain]),
    ],
    "The schedules or routes": ({ resources, edges }) => [
      edges,
      Array.isArray(resources) && resources.map((kind) => ({ ...kind, count: 0 })),
    ],
    "The constraints": ({ constraints }) => constraints,
  };
  for (const [name, part] of Object.entries(rest))
    if (!same(part(before), part(after))) yield `${name} changed`;
}

/** @type {(parent: Job, revision: Job) => string} */
function effect(parent, revision) {
  const [before, after] = [parent, revision].map(({ result }) => result?.value ?? null);
  const { concept } = revision.options;
  if (before === null || after === null || parent.options.concept !== concept) return "";
  const figure = concept === "pessimistic" ? "The best guarantee" : "The best payoff";
  if (before === after) return `${figure} stays at ${number(after)}.`;
  const change = `${after > before ? "rises" : "falls"} by ${number(Math.abs(after - before))}`;
  return `${figure} ${change}, from ${number(before)} to ${number(after)}.`;
}

/**
 * Lists the changes. The function that it gives adds their effect, once both jobs have ended.
 * @param {{job: Job, game: Game | null}} parent
 * @param {{job: Job, game: Game | null}} revision
 */
export function showChanges(parent, revision) {
  const lines = parent.game && revision.game ? [...gameChanges(parent.game, revision.game)] : [];
  const earlier = new Map(Object.entries(parent.job.options));
  if (Object.entries(revision.job.options).some(([name, value]) => earlier.get(name) !== value))
    lines.push("The options changed");
  const more = lines.splice(MAX_LINES).length;
  if (more) lines.push(`and ${counted(more, "more change")}`);
  const summary = make("p", "effect");
  const list = make("ul", "small", ...lines.map((line) => make("li", "", line)));
  card.replaceChildren(make("h3", "", "What changed"), summary, list);
  card.hidden = false;
  /** @type {(parent: Job, revision: Job) => void} */
  return (parent, revision) => void (summary.textContent = effect(parent, revision));
}
