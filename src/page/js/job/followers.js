// What the followers do about a strategy: their answer, and what else they might take.

/** @import { Prospect } from "../types.js" */

import { make } from "../common/dom.js";
import { counted, number } from "../common/format.js";

/** Up to this many followers, each has a place of its own, in the game's order. */
const FEW = 12;
const MAX_CHOICES = 4;
const ROWS_AT_FIRST = 10;
const ROWS_A_CLICK = 100;

/**
 * Each follower's choice or, if they are many, how many make each choice.
 * @param {string[]} followers
 * @param {string[]} response
 * @param {string} noun What one follower is called.
 */
export function answer(followers, response, noun) {
  const heading = make("h4", "", `The ${noun}s answer`);
  /** @type {(term: string, value: string) => HTMLElement} */
  const pair = (term, value) => make("div", "", make("dt", "", term), make("dd", "", value));
  if (response.length <= FEW || noun === "follower") {
    return [heading, make("dl", "", ...response.map((action, at) => pair(followers[at], action)))];
  }
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const action of response) counts.set(action, (counts.get(action) ?? 0) + 1);
  const shown = [...counts].sort((a, b) => b[1] - a[1]).slice(0, FEW);
  const list = make(
    "dl",
    "",
    ...shown.map(([action, count]) => pair(counted(count, noun), action)),
  );
  const rest = shown.reduce((left, [, count]) => left - count, response.length);
  if (!rest) return [heading, list];
  const others = `And ${counted(rest, noun)} on ${counted(counts.size - FEW, "other choice")}.`;
  return [heading, list, make("p", "muted small", others)];
}

/** @param {number | null} margin A float, so one that is tiny may have been rounded to 0. */
function marginText(margin) {
  if (margin === null) return "–";
  return margin ? number(Number(margin.toPrecision(3))) : "almost 0";
}

/** @param {Prospect & {follower: string}} prospect */
function row({ follower, names, count, next_name: next, margin }) {
  const choices = names.slice(0, MAX_CHOICES).map((name) => make("span", "pick", name));
  const more = count - choices.length;
  if (more) choices.push(make("span", "muted", `and ${more.toLocaleString("en")} more`));
  return make(
    "tr",
    "",
    Object.assign(make("th", "", follower), { scope: "row" }),
    make("td", "", ...choices),
    make("td", next === null ? "muted" : "", next ?? "none"),
    make("td", "", marginText(margin)),
  );
}

/**
 * A table of what each follower might take. Of many, the closest calls come first.
 * @param {string[]} followers
 * @param {Prospect[]} prospects
 * @param {string} noun What one follower is called.
 */
export function prospectTable(followers, prospects, noun) {
  const all = prospects.map((prospect, at) => ({ ...prospect, follower: followers[at] }));
  const many = all.length > FEW;
  if (many) all.sort((a, b) => (a.margin ?? Number.MAX_VALUE) - (b.margin ?? Number.MAX_VALUE));
  const headings = [noun, "might take", "next choice", "margin"].map((text) =>
    make("th", "", text),
  );
  const body = make("tbody", "");
  const table = make("table", "", make("thead", "", make("tr", "", ...headings)), body);
  const frame = Object.assign(make("div", "frame", table), { tabIndex: 0 });
  const more = make("button", "link");
  const extend = (/** @type {number} */ count) => {
    body.append(...all.slice(body.rows.length, body.rows.length + count).map(row));
    const left = all.length - body.rows.length;
    more.textContent = `Show more (${left.toLocaleString("en")} left)`;
    if (!left && more.matches(":focus")) frame.focus();
    more.hidden = !left;
  };
  more.addEventListener("click", () => extend(ROWS_A_CLICK));
  extend(many ? ROWS_AT_FIRST : FEW);

  const notes = [
    `The margin is how far the next choice falls short, in the ${noun}’s own payoffs.`,
  ];
  if (many) {
    const torn = all.filter(({ count }) => count > 1).length.toLocaleString("en");
    notes.push("The narrowest come first.");
    notes.push(`Of ${counted(all.length, noun)}, ${torn} might take more than one choice.`);
  }
  const note = make("p", "muted small", notes.join(" "));
  return [make("h4", "", "What the plan rests on"), frame, make("div", "spread", note, more)];
}
