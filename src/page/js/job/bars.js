// A strategy as named bars.

import { make } from "../common/dom.js";
import { number, percent } from "../common/format.js";

/** Up to this many entries, unused ones are shown too. */
const FEW = 12;
const MAX_BARS = 200;

/** @type {(name: string, share: number, isRough: boolean) => HTMLElement} */
function bar(name, share, isRough) {
  const fill = make("span", "fill");
  fill.style.width = `${share * 100}%`;
  const figure = make("span", "share", isRough ? percent(share) : `${number(share * 100)}%`);
  return make("li", "", make("span", "name", name), make("span", "track", fill), figure);
}

/**
 * @param {number[]} strategy
 * @param {string[]} names May be empty, where they are not known yet.
 * @param {boolean} isRough Whether two decimals will do.
 */
export function bars(strategy, names, isRough) {
  let entries = strategy.map((share, index) => ({ share, name: names[index] ?? `#${index}` }));
  if (entries.length > FEW) {
    entries = entries.filter(({ share }) => share > 0).sort((a, b) => b.share - a.share);
  }
  const shown = entries.slice(0, MAX_BARS);
  const list = make("ul", "bars", ...shown.map(({ name, share }) => bar(name, share, isRough)));
  const rest = strategy.length - shown.length;
  if (!rest) return [list];
  const fate =
    entries.length > shown.length ? "The table under “Adjust the plan” has the" : "Unused: the";
  return [list, make("p", "muted small", `${fate} other ${rest.toLocaleString("en")}.`)];
}
