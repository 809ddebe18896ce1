// How the values of a game are shown in a field, and read back from it. No number is rounded.

/** @import { Exact } from "../types.js" */

import { Fraction } from "./fraction.js";

/**
 * @typedef {object} Entry
 * @property {(value: any) => string} show
 * @property {(text: string) => unknown} read Throws what to type instead. Undefined is no value.
 * @property {(value: any) => number | string} key What to sort by.
 */

const HUNDRED = new Fraction(100n);

/** @type {(text: string, advice: string) => Fraction} */
function fraction(text, advice) {
  const value = Fraction.parse(text.replaceAll("−", "-"));
  if (!value) throw new Error(advice);
  return value;
}

/** @param {Exact} value */
const spelled = (value) => (typeof value === "number" ? `${value}` : Fraction.of(value).spelled());

/** @param {Exact} value */
export const float = (value) => (typeof value === "number" ? value : Fraction.of(value).toNumber());

/** @type {Entry} */
export const NUMBER = {
  show: spelled,
  read: (text) => fraction(text, "type a number such as -4, 2.5 or 1/3").toJSON(),
  key: float,
};

/** @type {Entry} */
export const INTERVAL = {
  show: (value) => [value].flat().map(spelled).join(" to "),
  read(text) {
    const advice = "type a number such as -4, 2.5 or 1/3, or a range such as 3 to 5";
    const [low, high = low, ...rest] = text.split("to").map((end) => fraction(end, advice));
    if (rest.length) throw new Error(advice);
    if (low.compare(high) > 0) throw new Error("put the lower end of the range first");
    return low.compare(high) ? [low.toJSON(), high.toJSON()] : low.toJSON();
  },
  key: (value) => float([value].flat()[0]),
};

/** @type {Entry} */
export const PERCENT = {
  show: (value) => Fraction.of(value).times(HUNDRED).spelled(),
  read(text) {
    if (!text) return undefined;
    const advice = "type a percentage from 0 to 100";
    const percent = fraction(text.replace(/%$/, ""), advice);
    if (percent.top < 0n || percent.compare(HUNDRED) > 0) throw new Error(advice);
    return percent.over(HUNDRED).toJSON();
  },
  key: float,
};

/** @type {Entry} */
export const COUNT = {
  show: String,
  read(text) {
    if (!/^\d{1,15}$/.test(text)) throw new Error("type a whole number");
    return Number(text);
  },
  key: Number,
};

/** @type {Entry} */
export const POSITION = {
  show: (value) => value.join(", "),
  read(text) {
    if (!text) return undefined;
    const advice = "type two numbers such as 15.9, 2.3: east first, then north";
    const parts = text.split(",").map((part) => fraction(part, advice).toNumber());
    if (parts.length !== 2 || !parts.every(isFinite)) throw new Error(advice);
    return parts;
  },
  key: (value) => value[0],
};

/** @type {Entry} */
export const NAME = { show: String, read: String, key: String };
