// Unpacks what data.go and rules.go wrote. Exact values are BigInt, in the solver's integers. A place is a Number that
// counts from the plan's origin, which keeps it precise.

import { Units } from "chart/units.js";

/**
 * @typedef {{from: string, to: string, text?: string}} StretchData
 * @typedef {"names" | "lengths" | "alphas" | "betas" | "releases" | "dueFrom" | "dueTo" | "startTexts" | "endTexts" | "dueTexts" |
 *   "releaseTexts" | "barred" | "flags" | "movedFrom" | "flagTexts"} JobColumn
 * @typedef {"undated" | "rows" | "after" | "followed" | "changeovers" | "paused" | "deadlines" | "pins" | "orders" | "families" |
 *   "changeoverTexts" | "deadlineTexts" | "pinTexts" | "moveTexts" | "missedTexts"} RuleColumn
 * @typedef {Record<JobColumn, string> & {particulars?: {heading: string, cells: string}[], rules?: Record<RuleColumn, string>}} JobsData
 * @typedef {{worked: number, opens: number, closes: number}} Shift in seconds
 * @typedef {{text: string, part: number}} Share
 *
 * @typedef {object} PlanData
 * @property {boolean} proved
 * @property {string} title
 * @property {string} headline
 * @property {string} subtitle
 * @property {string} verdict
 * @property {string} [explanation]
 * @property {{class: string, shape: string, text: string}[]} legend
 * @property {{days?: string[], moreDays?: boolean, shares?: Share[][]}} load
 * @property {import("chart/units.js").UnitsData} units
 * @property {string} from
 * @property {string} to
 * @property {Shift[]} [calendar]
 * @property {StretchData} [due]
 * @property {JobsData} jobs
 * @property {{name: string, order: string, idle: string, breaks?: StretchData[], pauses?: string}[]} lanes
 * @property {string} [pauses]
 */

/**
 * @typedef {{left: number, right: number}} Stretch of places
 * @typedef {{from: number, to: number}} View the places on an axis
 * @typedef {{number: number, name: string, jobs: Job[], breaks: Stretch[], pauses: Stretch[][]}} Lane
 *
 * @typedef {object} Job
 * @property {number} number in the job list
 * @property {number} index in Plan.jobs, which go by machine and start
 * @property {number} position on its machine
 * @property {Lane} lane
 * @property {string} name
 * @property {bigint} start
 * @property {bigint} end
 * @property {{from: bigint, to: bigint}} due
 * @property {bigint} release
 * @property {bigint} earliness
 * @property {bigint} tardiness
 * @property {bigint} alpha
 * @property {bigint} beta
 * @property {bigint} cost
 * @property {string} timing as in view.go
 * @property {number} left
 * @property {number} right
 * @property {Job[]} after its predecessors
 * @property {string[]} [flags] as in flags.go
 * @property {Stretch & {lane: Lane}} [movedFrom]
 * @property {number} [row]
 * @property {number} [order]
 * @property {number} [deadline]
 * @property {number} [pin]
 * @property {Stretch} [changeover]
 * @property {boolean} [followed] it is a step of one of the dearest orders
 * @property {boolean} [undated]
 * @property {bigint} [paused]
 */

const integers = (text = "") => BigInt64Array.from(text ? text.split(",") : [], BigInt);
const lines = (text = "") => (text ? text.split("\n") : []);

/** One result, ready to draw. */
export class Plan {
  /** @type {Job[]} */
  jobs = [];
  dearest = 1n;
  /** @type {Map<string, string[]>} */
  #columns = new Map();

  /** @param {PlanData} data */
  constructor(data) {
    this.data = data;
    this.units = new Units(data.units);
    this.origin = BigInt(data.due?.to ?? data.from);
    /** @type {View} */
    this.whole = { from: this.place(data.from), to: this.place(data.to) };
    this.due = data.due && { left: this.place(data.due.from), right: this.place(data.due.to), text: data.due.text ?? "" };
    this.particulars = (data.jobs.particulars ?? []).filter(({ cells }) => cells.trim()).map(({ heading, cells }) => ({ heading, cells: lines(cells) }));
    const sharedPauses = this.#stretches(data.pauses);
    /** @type {Lane[]} */
    this.lanes = data.lanes.map(({ name, breaks = [], pauses }, number) => ({
      number, name, jobs: [], pauses: [sharedPauses, this.#stretches(pauses)],
      breaks: breaks.map(({ from, to }) => ({ left: this.place(from), right: this.place(to) })),
    }));
    /** @type {Job[]} by their numbers */
    this.numbered = [];
    this.#readJobs();
    if (data.jobs.rules) this.jobs.forEach(this.#readRules, this);
    if (data.jobs.flags) this.jobs.forEach(this.#readFlags, this);
    this.byOrder = this.has("rows");
    this.rows = this.byOrder ? this.jobs.toSorted((a, b) => Number(a.row) - Number(b.row)) : this.jobs;
  }

  /** @param {bigint | string} time */
  place(time) {
    return Number(BigInt(time) - this.origin);
  }

  /**
   * Tells whether any job has something in a column.
   * @param {JobColumn | RuleColumn} column
   */
  has(column) {
    return this.#column(column).length > 0;
  }

  /**
   * @param {JobColumn | RuleColumn} column of texts
   * @param {{number: number}} job
   */
  text(column, job) {
    return this.#column(column)[job.number] ?? "";
  }

  /**
   * @param {Job} job
   * @param {Lane} lane
   */
  canRun(job, lane) {
    return !this.#words("barred", job).includes(String(lane.number));
  }

  /** @param {JobColumn | RuleColumn} name */
  #column(name) {
    let column = this.#columns.get(name);
    if (!column) this.#columns.set(name, column = lines({ ...this.data.jobs, ...this.data.jobs.rules }[name]));
    return column;
  }

  /**
   * @param {JobColumn | RuleColumn} column
   * @param {Job} job
   */
  #words(column, job) {
    return this.text(column, job).split(" ").filter(Boolean);
  }

  #stretches(text = "") {
    const ends = Array.from(integers(text), (time) => this.place(time));
    return ends.flatMap((left, i) => (i % 2 ? [] : { left, right: ends[i + 1] }));
  }

  #readJobs() {
    const { jobs: columns, lanes, due: window } = this.data;
    const [lengths, alphas, betas, releases, dueFrom, dueTo] =
      [columns.lengths, columns.alphas, columns.betas, columns.releases, columns.dueFrom, columns.dueTo].map(integers);
    const common = window && { from: BigInt(window.from), to: BigInt(window.to) }, names = this.#column("names");
    for (const lane of this.lanes) {
      const waits = integers(lanes[lane.number].idle);
      let end = 0n;
      integers(lanes[lane.number].order).forEach((big, position) => {
        const number = Number(big), start = end + waits[position], due = common ?? { from: dueFrom[number], to: dueTo[number] };
        end = start + lengths[number];
        const earliness = end < due.from ? due.from - end : 0n, tardiness = end > due.to ? end - due.to : 0n;
        const alpha = alphas[number], beta = betas[number], cost = alpha * earliness + beta * tardiness;
        if (cost > this.dearest) this.dearest = cost;
        const job = this.numbered[number] = {
          number, index: this.jobs.length, position, lane, name: names[number] || String(number + 1), start, end, due,
          release: releases[number] ?? 0n, earliness, tardiness, alpha, beta, cost, timing: earliness ? "early" : tardiness ? "late" : "on-time",
          left: this.place(start), right: this.place(end), after: [],
        };
        this.jobs.push(job);
        lane.jobs.push(job);
      });
    }
  }

  /** @param {Job} job */
  #readRules(job) {
    const places = (/** @type {RuleColumn} */ column) => this.#words(column, job).map((time) => this.place(time));
    const [left, right] = places("changeovers");
    if (left !== undefined) job.changeover = { left, right };
    [job.row, job.order] = this.#words("rows", job).map(Number);
    [job.deadline] = places("deadlines");
    [job.pin] = places("pins");
    job.after = this.#words("after", job).map((number) => this.numbered[Number(number)]);
    job.followed = Boolean(this.text("followed", job));
    job.paused = BigInt(this.text("paused", job));
    if (this.text("undated", job)) Object.assign(job, { undated: true, earliness: 0n, tardiness: 0n, timing: "undated" });
    if (this.text("missedTexts", job)) job.timing = "missed";
  }

  /** @param {Job} job */
  #readFlags(job) {
    const [machine, start] = this.#words("movedFrom", job);
    if (start) job.movedFrom = { lane: this.lanes[Number(machine)], left: this.place(start), right: this.place(start) + job.right - job.left };
    job.flags = this.#words("flags", job);
    if (job.flags.includes("frozen")) job.pin = undefined; // the flag says it
  }
}
