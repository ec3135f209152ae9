// A part of the chart is one svg element: the lanes, a block of rows, or the profile.

import { addShape, clamp, Ruler } from "chart/dom.js";

/**
 * @import { Job, Lane, Plan, Stretch, View } from "chart/plan.js"
 *
 * @typedef {object} Scene what the parts of one chart share
 * @property {Plan} plan
 * @property {View} view
 * @property {Job} [chosen]
 * @property {boolean} onPaper
 * @property {number} width in pixels, like the rest
 * @property {number} left of the axis, like right
 * @property {number} right
 * @property {number} names the room for them
 * @property {number} machines the room for a machine's name beside a job's
 * @property {number} costBar
 */

/** The room above a part, for the due date's label, and that for the labels of the axis under it. */
export const HEADROOM = 26, AXIS = 46;
/** The longest plan in which each job has a row, and how many share one axis. */
export const MAX_ROWS = 200, BLOCK_ROWS = 40;
/** How much wider bold text is. */
export const BOLD = 1.14;

const SHAPES = {
  diamond: "m0 -5l5 5l-5 5l-5 -5z", release: "m0 0l-7 -5v10z", before: "m-2 0l8 -5v10z", after: "m2 0l-8 -5v10z",
  pointer: "m0 -5l6 11h-12z", deadline: "m-4 -8h4v16h-4", pin: "m4 -8h-4v16h4",
};
const SCREEN = new Ruler(13), PAPER = new Ruler(14); // as in chart.css and viewer.css

/** @param {boolean} onPaper */
export const rulerFor = (onPaper) => (onPaper ? PAPER : SCREEN);

/** @param {Plan} plan */
export const inRows = (plan) => plan.jobs.length <= MAX_ROWS;

/** @type {(view: View, stretch: Stretch) => boolean} */
export const overlaps = ({ from, to }, { left, right }) => (left === right ? from <= left && left <= to : right > from && left < to);

export class Part {
  /** @type {(x: number, y: number) => Job | undefined} */
  jobAt = () => undefined;
  /** @type {(y: number) => Lane | undefined} only the lanes have any */
  laneAt = () => undefined;
  /** @type {(job: Job, lane: Lane) => {top: number, height: number} | undefined} where its bar would lie on a machine */
  barOf = () => undefined;

  /**
   * @param {Element} parent
   * @param {Scene} scene
   */
  constructor(parent, scene) {
    this.svg = addShape(parent, "svg", { class: "chart" });
    this.scene = scene;
    this.ruler = rulerFor(scene.onPaper);
  }

  /** @param {number} bottom of the drawing, above the labels of its axis */
  endAt(bottom) {
    this.svg.setAttribute("viewBox", `0 0 ${this.scene.width} ${bottom + AXIS}`);
  }

  /**
   * Returns the pixel of a place, or the nearer end of the axis.
   * @param {number} place
   */
  x(place) {
    const { left, right, view } = this.scene;
    return left + (right - left) * clamp((place - view.from) / (view.to - view.from), 0, 1);
  }

  /** @param {number} x */
  placeAt(x) {
    const { left, right, view } = this.scene;
    return view.from + (view.to - view.from) * (x - left) / (right - left);
  }

  /** @param {number} place */
  covers(place) {
    return this.scene.view.from <= place && place <= this.scene.view.to;
  }

  /** @param {Stretch} stretch */
  shows(stretch) {
    return overlaps(this.scene.view, stretch);
  }

  /**
   * Returns the one of some jobs that runs at a pixel.
   * @param {Job[]} jobs
   * @param {number} x
   */
  among(jobs, x) {
    const place = this.placeAt(x);
    return this.covers(place) ? jobs.find((job) => job.left <= place && place < job.right) : undefined;
  }

  /** @type {(kind: string, x: number, y: number, text: string) => SVGElement} */
  label = (kind, x, y, text) => addShape(this.svg, "text", { class: kind, x, y }, text);

  /** @type {(kind: string, x: number, y: number, width: number, height: number) => SVGElement} */
  box = (kind, x, y, width, height) => addShape(this.svg, "rect", { class: kind, x, y, width, height });

  /** @type {(kind: string, outline: string) => unknown} */
  path = (kind, outline) => outline && addShape(this.svg, "path", { class: kind, d: outline });

  /** @type {(kind: string, x1: number, y1: number, x2: number, y2: number) => unknown} */
  line = (kind, x1, y1, x2, y2) => this.path(kind, `M${x1} ${y1}L${x2} ${y2}`);

  /** @type {(kind: string, x: number, y: number, name: keyof typeof SHAPES) => unknown} */
  shape = (kind, x, y, name) => this.path(kind, `M${x} ${y}${SHAPES[name]}`);

  /** @type {(kind: string, stretch: Stretch, top: number, height: number, least?: number) => SVGElement} */
  span = (kind, { left, right }, top, height, least = 1) => this.box(kind, this.x(left), top, Math.max(this.x(right) - this.x(left), least), height);
}
