// Links places on the axis to readings of the clock, in seconds, as clock.go does.

/** @import { Plan, Shift, View } from "chart/plan.js" */

export const DAY = 86400;

/** @param {number} reading */
const parts = (reading) => new Date(1000 * Math.round(reading)).toUTCString().split(/,? /);

/** @param {number} reading */
export const hourText = (reading) => parts(reading)[4].replace(/:00$/, "");

/** @type {(reading: number, withYear?: boolean) => string} */
export const dayText = (reading, withYear = false) => {
  const [weekday, day, month, year] = parts(reading);
  return withYear ? `${Number(day)} ${month} ${year}` : `${weekday} ${Number(day)} ${month}`;
};

export class Clock {
  #shifts;
  #from;

  /**
   * @param {Shift[]} shifts
   * @param {View} whole the places that they cover
   */
  constructor(shifts, whole) {
    const last = shifts[shifts.length - 1];
    this.#shifts = shifts;
    this.#from = whole.from;
    /** Seconds in one step of time. */
    this.step = (last.worked + last.closes - last.opens) / (whole.to - whole.from);
  }

  /**
   * Returns the clock of a plan, unless its axis shows numbers.
   * @param {Plan} plan
   */
  static of({ data, whole }) {
    return data.calendar && new Clock(data.calendar, whole);
  }

  /**
   * Cuts the shifts down to a view. Each gains the place at which it opens, and the length of the closed hours before it.
   * @param {View} view
   */
  within(view) {
    const [from, to] = [view.from, view.to].map((place) => this.step * (place - this.#from));
    return this.#shifts.map(({ worked, opens, closes }, i) => ({
      opens: opens + Math.max(from - worked, 0), closes: Math.min(closes, opens + to - worked),
      place: this.#from + Math.max(worked, from) / this.step, closed: i && worked >= from - 0.001 ? opens - this.#shifts[i - 1].closes : 0,
    })).filter((shift) => shift.closes - shift.opens > 0.001);
  }

  /**
   * Lists the working times that are a multiple of some seconds on the clock, and with them each opening that is the
   * first working moment since such a multiple.
   * @param {View} view
   * @param {number} seconds
   */
  multiples(view, seconds) {
    const found = [];
    let last = -Infinity;
    for (const { opens, closes, place } of this.within(view)) {
      for (let at = Math.floor((opens + 0.001) / seconds) * seconds; at < closes - 0.001; at += seconds) {
        const reading = Math.max(at, opens);
        if (at > last) found.push({ place: place + (reading - opens) / this.step, reading: Math.round(reading) });
        last = at;
      }
    }
    return found;
  }

  /**
   * @param {number} place
   * @param {boolean} [isEnd] at closing time it then stays there, and is not the next opening
   */
  reading(place, isEnd = false) {
    const worked = this.step * (place - this.#from), margin = isEnd ? -0.001 : 0.001;
    const shift = this.#shifts.findLast((shift) => shift.worked <= worked + margin) ?? this.#shifts[0];
    return Math.round(shift.opens + worked - shift.worked);
  }
}

/** @type {(plan: Plan, place: number, isEnd?: boolean) => string} */
export const placeText = (plan, place, isEnd = false) => {
  const reading = Clock.of(plan)?.reading(place, isEnd);
  if (reading === undefined) return plan.units.length(plan.origin + BigInt(Math.round(place)));
  return plan.units.data.dated ? `${dayText(reading)} ${hourText(reading)}` : hourText(reading);
};
