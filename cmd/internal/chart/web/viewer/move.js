// A move is a job on its way to a new start, by mouse or by keyboard. It only says where the user points: whether that
// start can be kept, and at what cost, is for the solver to find.

import { roundStep } from "chart/axis.js";
import { Clock, DAY, placeText } from "chart/clock.js";
import { clamp } from "chart/dom.js";
import { BOLD } from "chart/part.js";

/**
 * @import { Part, Scene } from "chart/part.js"
 * @import { Job, Lane, Plan } from "chart/plan.js"
 */

const ROUND_MINUTES = [1, 5, 15, 30, 60, 120, 240, DAY / 60];
const LEAST_PIXELS = 5; // between two round starts

/**
 * Returns the round times in view, and one view's width to either side.
 * @param {Scene} scene
 */
function roundPlaces({ plan, view, left, right }) {
  const span = view.to - view.from, count = (right - left) / LEAST_PIXELS, clock = Clock.of(plan);
  const near = { from: Math.max(view.from - span, plan.whole.from), to: Math.min(view.to + span, plan.whole.to) };
  if (clock) {
    const minutes = ROUND_MINUTES.find((minutes) => 60 * minutes * count >= span * clock.step) ?? DAY / 60;
    return clock.multiples(near, 60 * minutes).map(({ place }) => Math.round(place));
  }
  const step = roundStep(BigInt(Math.ceil(span)), count, "1"), places = [];
  for (let time = (plan.origin + BigInt(Math.ceil(near.from)) + step - 1n) / step * step; plan.place(time) <= near.to; time += step) places.push(plan.place(time));
  return places;
}

export class Move {
  /**
   * @param {Plan} plan
   * @param {Job} job
   */
  constructor(plan, job) {
    this.plan = plan;
    this.job = job;
    this.lane = job.lane;
    this.left = job.left;
  }

  get right() {
    return this.left + this.job.right - this.job.left;
  }

  get text() {
    return placeText(this.plan, this.left) + (this.plan.lanes.length > 1 ? ` on ${this.lane.name}` : "");
  }

  /** The detail of the event "pin". */
  get pin() {
    const start = this.left === this.job.left ? this.job.start : this.plan.origin + BigInt(this.left);
    return { job: this.job.number, machine: this.lane.number, start: String(start) };
  }

  /**
   * Returns the starts to choose from, rising: round times, the ends of the machine's jobs and stops, and the job's own.
   * None lies before the job's release, or where the machine is closed.
   * @param {Scene} scene
   */
  #starts(scene) {
    const { plan, job, lane } = this, stops = [...lane.pauses.flat(), ...lane.breaks].sort((a, b) => a.left - b.left);
    const earliest = Math.max(plan.place(job.release), plan.whole.from);
    const ends = [...stops, ...lane.jobs.filter((other) => other !== job)].map(({ right }) => right).filter((place) => place <= plan.whole.to);
    let next = 0, closedUntil = -Infinity;
    return [...new Set([earliest, job.left, ...roundPlaces(scene), ...ends])].sort((a, b) => a - b).filter((place) => {
      for (; next < stops.length && stops[next].left <= place; next++) closedUntil = Math.max(closedUntil, stops[next].right);
      return place >= earliest && place >= closedUntil;
    });
  }

  /**
   * Goes to the start nearest to a place, and to a machine if that can run the job.
   * @param {Scene} scene
   * @param {number} place
   * @param {Lane} [lane]
   */
  aim(scene, place, lane) {
    const before = this.lane;
    if (lane && this.plan.canRun(this.job, lane)) this.lane = lane;
    const starts = this.#starts(scene);
    if (starts.length) this.left = starts.reduce((best, start) => (Math.abs(start - place) < Math.abs(best - place) ? start : best));
    else this.lane = before;
  }

  /**
   * @param {Scene} scene
   * @param {number} by how many starts later
   */
  step(scene, by) {
    const starts = this.#starts(scene), beyond = by > 0 ? starts.filter((start) => start > this.left) : starts.filter((start) => start < this.left).reverse();
    this.left = beyond[Math.min(Math.abs(by), beyond.length) - 1] ?? this.left;
  }

  /**
   * Goes to the next machine that can run the job.
   * @param {Scene} scene
   * @param {number} by 1 for down and -1 for up
   */
  changeMachine(scene, by) {
    const able = this.plan.lanes.filter((lane) => lane === this.lane || this.plan.canRun(this.job, lane));
    this.aim(scene, this.left, able[able.indexOf(this.lane) + by]);
  }

  /**
   * Draws the job's outline at its new place, and returns what it added.
   * @param {Part} part
   */
  draw(part) {
    const bar = part.barOf(this.job, this.lane), half = BOLD * part.ruler.width(this.text) / 2;
    if (!bar) return [];
    return [
      part.span("ghost", this, bar.top - 1, bar.height + 2, 3),
      part.label("strong middle halo", clamp(part.x(this.left), half, part.scene.width - half), bar.top - 6, this.text),
    ];
  }
}
