// Exact fractions. They are reduced only for display, since no calculation here runs deep.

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

  toString() {
    let [divisor, rest] = [this.bottom, this.top < 0n ? -this.top : this.top];
    while (rest) [divisor, rest] = [rest, divisor % rest];
    const [top, bottom] = [this.top / divisor, this.bottom / divisor];
    return bottom === 1n ? `${top}` : `${top}/${bottom}`;
  }
}
