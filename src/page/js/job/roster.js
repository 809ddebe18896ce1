// With kinds of resource: what each unit does on one day, and the lottery over such days.

/** @import { Assignment, Deployment } from "../types.js" */

import { make } from "../common/dom.js";
import { counted, number, percent } from "../common/format.js";

const DEPLOYMENTS_A_CLICK = 50;

/**
 * A route's places in order, with those that it covers in bold, or else a schedule's targets.
 * @param {Assignment} assignment
 */
function duty({ schedule, targets, path }) {
  if (path) {
    const unvisited = new Set(targets);
    return path.flatMap((place, step) => [
      step ? " → " : "",
      unvisited.delete(place) ? make("strong", "", place) : place,
    ]);
  }
  const covered = make("strong", "", targets.join(", "));
  return schedule === targets.join(", ") ? [covered] : [`${schedule}: `, covered];
}

/**
 * A line for each unit that is not idle.
 * @param {Assignment[]} assignments
 */
export function day(assignments) {
  if (!assignments.length) return make("p", "muted", "Every unit stays idle.");
  const lines = assignments.flatMap((one) => [
    make("dt", "", `${one.resource} ${one.unit}`),
    make("dd", "", ...duty(one)),
  ]);
  return make("dl", "duties", ...lines);
}

/**
 * @param {Deployment[]} deployments Likeliest first.
 * @param {number} cost
 */
export function lottery(deployments, cost) {
  /** @param {Deployment} deployment */
  const row = ({ probability, assignments }) =>
    make("li", "", make("span", "chance", percent(probability)), day(assignments));
  const list = Object.assign(make("ul", "days"), { tabIndex: 0 });
  const more = make("button", "link");
  const extend = (/** @type {number} */ count) => {
    const shown = list.children.length;
    list.append(...deployments.slice(shown, shown + count).map(row));
    const left = deployments.length - list.children.length;
    more.textContent = `Show more (${left.toLocaleString("en")} left)`;
    if (!left && more.matches(":focus")) list.focus();
    more.hidden = !left;
  };
  more.addEventListener("click", () => extend(DEPLOYMENTS_A_CLICK));
  extend(DEPLOYMENTS_A_CLICK);
  const summary =
    `Each day is one of ${counted(deployments.length, "deployment")}` +
    (cost ? `, at an expected cost of ${number(cost)} that is already taken off` : "");
  return make("details", "", make("summary", "", summary), list, more);
}
