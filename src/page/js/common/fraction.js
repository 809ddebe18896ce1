// Exact fractions. They are reduced only for display, since no calculation here runs deep.

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?$/i;

export class Fraction {
  /**
   * @param {bigint} top
   * @param {bigint} [bottom]
   */
  constructor(top, bottom = 1n) {
    this.top = bottom < 0n ? -top : top;
    this.bottom = bottom < 0n ? -bottom : bottom;
  }

  /**
   * Reads a number as the API does: a double means the shortest decimal that names it.
   * @param {number | string} value
   * @returns {Fraction}
   */
  static of(value) {
    const [top, bottom] = `${value}`.split("/");
    if (bottom) return new Fraction(BigInt(top), BigInt(bottom));
    const [digits, exponent = "0"] = top.split(/e/i);
    const [whole, decimals = ""] = digits.split(".");
    const shift = Number(exponent) - decimals.length;
    const [scaled, power] = [BigInt(whole + decimals), 10n ** BigInt(Math.abs(shift))];
    return shift < 0 ? new Fraction(scaled, power) : new Fraction(scaled * power);
  }

  /**
   * Reads what someone typed: a decimal or a quotient of two. Null if it is neither.
   * @param {string} text
   */
  static parse(text) {
    const parts = text.split("/").map((part) => part.trim());
    if (parts.length > 2 || !parts.every((part) => DECIMAL.test(part))) return null;
    const [top, bottom = new Fraction(1n)] = parts.map(Fraction.of);
    return bottom.top ? top.over(bottom) : null;
  }

  /** @param {Fraction} other */
  plus({ top, bottom }) {
    return new Fraction(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }

  /** @param {Fraction} other */
  minus({ top, bottom }) {
    return this.plus(new Fraction(-top, bottom));
  }

  /** @param {Fraction} other */
  times({ top, bottom }) {
    return new Fraction(this.top * top, this.bottom * bottom);
  }

  /** @param {Fraction} other */
  over({ top, bottom }) {
    return new Fraction(this.top * bottom, this.bottom * top);
  }

  /**
   * Negative, zero or positive, as this is less than, equal to or more than `other`.
   * @param {Fraction} other
   */
  compare({ top, bottom }) {
    return Math.sign(Number(this.top * bottom - top * this.bottom));
  }

  /** Either part alone may be too large for a double, so the division is done in decimal. */
  toNumber() {
    const places = Math.max(0, `${this.bottom}`.length - `${this.top}`.length) + 20;
    return Number(`${(this.top * 10n ** BigInt(places)) / this.bottom}e-${places}`);
  }

  /** A decimal if one is exact, and otherwise a quotient. */
  spelled() {
    const { top, bottom } = Fraction.of(`${this}`);
    const places = bottom.toString(2).length;
    const scaled = (top < 0n ? -top : top) * 10n ** BigInt(places);
    if (scaled % bottom) return `${top}/${bottom}`;
    const digits = `${scaled / bottom}`.padStart(places + 1, "0");
    const decimal = `${digits.slice(0, -places)}.${digits.slice(-places)}`.replace(/\.?0*$/, "");
    return top < 0n ? `-${decimal}` : decimal;
  }

  /** As the API writes it: a number where a double names it, and otherwise a string. */
  toJSON() {
    const double = this.toNumber();
    const isNamed = Math.abs(double) < 2 ** 53 && !Fraction.of(double).compare(this);
    return isNamed ? double : `${this}`;
  }

  toString() {
    let [divisor, rest] = [this.bottom, this.top < 0n ? -this.top : this.top];
    while (rest) [divisor, rest] = [rest, divisor % rest];
    const [top, bottom] = [this.top / divisor, this.bottom / divisor];
    return bottom === 1n ? `${top}` : `${top}/${bottom}`;
  }
}
