// A strategy as named bars.

import { make } from "./dom.js";
import { number } from "./format.js";

/** Up to this many entries, unused ones are shown too. */
const FEW = 12;
const MAX_BARS = 200;

/** @type {(name: string, share: number) => HTMLElement} */
function bar(name, share) {
  const fill = make("span", "fill");
  fill.style.width = `${share * 100}%`;
  const percent = make("span", "share", `${number(share * 100)}%`);
  return make("li", "", make("span", "name", name), make("span", "track", fill), percent);
}

/**
 * @param {number[]} strategy
 * @param {string[]} names May be empty, where they are not known yet.
 */
export function bars(strategy, names) {
  let entries = strategy.map((share, index) => ({ share, name: names[index] ?? `#${index}` }));
  if (entries.length > FEW) {
    entries = entries.filter(({ share }) => share > 0).sort((a, b) => b.share - a.share);
  }
  const shown = entries.slice(0, MAX_BARS);
  const list = make("ul", "bars", ...shown.map(({ name, share }) => bar(name, share)));
  const rest = strategy.length - shown.length;
  if (!rest) return [list];
  const fate = entries.length > shown.length ? "The result to download has the" : "Unused: the";
  return [list, make("p", "muted small", `${fate} other ${rest.toLocaleString("en")}.`)];
}
