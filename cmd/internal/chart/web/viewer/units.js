// Gives the solver's integers in the user's units, as units.go does.

/**
 * @typedef {{per: string, times: string, over: string}} RateData
 * @typedef {object} UnitsData
 * @property {string} perTime
 * @property {string} perWeight
 * @property {RateData} earlyRate
 * @property {RateData} lateRate
 * @property {string} roundTime the least step between ticks, like roundCost
 * @property {string} roundCost
 * @property {string} time
 * @property {string} caption
 * @property {string} before a cost, like after
 * @property {string} after
 * @property {boolean} grouped numbers get thousands marks
 * @property {boolean} dated
 */

export class Units {
  #perTime;
  #perWeight;

  /** @param {UnitsData} data */
  constructor(data) {
    this.data = data;
    this.#perTime = BigInt(data.perTime);
    this.#perWeight = BigInt(data.perWeight);
  }

  /**
   * Gives every digit of a finite decimal. Any other number gets two places, or as many as show two digits of it.
   * @param {bigint} value
   * @param {bigint} per
   * @returns {string}
   */
  #decimal(value, per) {
    if (value < 0n) return "-" + this.#decimal(-value, per);
    let places = value % per === 0n ? 0 : value * 10n ** 64n % per === 0n ? 64 : 2;
    while (value > 0n && places > 0 && value * 10n ** BigInt(places) < 10n * per) places++;
    const digits = String((2n * value * 10n ** BigInt(places) + per) / (2n * per)).padStart(places + 1, "0");
    const whole = digits.slice(0, digits.length - places), fraction = digits.slice(whole.length).replace(/0+$/, "");
    return (this.data.grouped ? whole.replace(/\B(?=(\d{3})+$)/g, ",") : whole) + (fraction ? "." + fraction : "");
  }

  /**
   * @param {bigint} value
   * @param {bigint} per
   */
  #price(value, per) {
    const { before, after } = this.data, text = this.#decimal(value, per);
    return before + text + (before + after && /\.\d$/.test(text) ? "0" : "") + after;
  }

  /** @param {bigint} time */
  number(time) {
    return this.#decimal(time, this.#perTime);
  }

  /** @param {bigint} time */
  length(time) {
    return `${this.number(time)} ${this.data.time}`.trim();
  }

  /**
   * Money is rounded to cents, unless nothing would be left.
   * @param {bigint} cost
   */
  cost(cost) {
    const per = this.#perTime * this.#perWeight, cents = (200n * cost + per) / (2n * per);
    return this.data.before + this.data.after && cents > 0n ? this.#price(cents, 100n) : this.#price(cost, per);
  }

  /**
   * @param {bigint} weight
   * @param {RateData} rate
   */
  penalty(weight, { per, times, over }) {
    return this.#price(weight * BigInt(times), BigInt(over)) + (per && "/" + (per === "d" ? "day" : per));
  }
}
