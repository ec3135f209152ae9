// The search for the plan of what was last read, and then for the cost of other due dates.

import { byId, messageOf, onPress, setStatus } from "./dom.js";
import { drawCurve, showPlan } from "./plan.js";
import { Death, Errand } from "./program.js";
import { desk, glance, reading, subscribers, touch, waiting } from "./project.js";

/** @import { Report, ReportArgs } from "./messages.js" */
/** @import { Bytes, Program } from "./program.js" */

const FIRST_PAUSE = 150, REPORT_PAUSE = 400, STORING_PAUSE = 3000; // ms before the first report, between two, and between two stores
const PATIENCE = 3000; // ms
const DRAWING_PAUSE = 5; // the next plan waits this many times as long as the last took to draw

/** @type {Search | undefined} */
let search;
/** @type {{key: string, errand: Errand} | undefined} */
let plotting;

class Search {
  #errand = new Errand();
  /** @type {{plan?: Bytes, standing?: Bytes}} */
  #unreported = {};
  #began = performance.now();
  #ended = false;

  /** @param {string} key */
  constructor(key) {
    this.key = key;
    this.done = this.#errand.run((program) => this.#run(program)).catch((error) => {
      if (search === this && !waiting) setStatus("failed", "There is no plan", messageOf(error));
    }).finally(() => {
      if (search === this) search = undefined;
    });
  }

  stop() {
    this.#errand.stop();
  }

  /** @param {Program} program */
  async #run(program) {
    const order = await desk.call("order", { key: this.key });
    program.onEvent = (event, bytes) => Object.assign(this.#unreported, { [event]: bytes });
    this.#watch();
    const end = await program.call("solve", { live: true }, order.bytes).then(
      ({ standing }) => ({ end: "finished", standing }),
      (error) => ({ end: error instanceof Death ? error.end : "refused", cause: messageOf(error) }));
    this.#ended = true;
    await this.#report(end, true);
    await glance();
  }

  async #watch() {
    let nextDrawing = 0, nextStoring = 0;
    for (let pause = FIRST_PAUSE; ; pause = REPORT_PAUSE) {
      await new Promise((over) => setTimeout(over, pause));
      if (this.#ended) return;
      const now = performance.now(), withPlan = "plan" in this.#unreported && now >= nextDrawing;
      await this.#report({}, withPlan).catch(() => {}); // the last report fails too
      if (!withPlan) continue;
      nextDrawing = now + DRAWING_PAUSE * (performance.now() - now);
      if (now < nextStoring) continue;
      nextStoring = now + STORING_PAUSE;
      touch();
    }
  }

  /**
   * @param {Partial<ReportArgs>} args
   * @param {boolean} withPlan
   */
  async #report(args, withPlan) {
    if (search !== this) return;
    const { plan, standing } = this.#unreported;
    this.#unreported = plan && !withPlan ? { plan } : {};
    const news = { key: this.key, seconds: (performance.now() - this.#began) / 1000, standing: standing && new TextDecoder().decode(standing), ...args };
    const { report } = await desk.call("report", news, withPlan ? plan : undefined);
    if (search !== this) return;
    if (args.end) search = undefined;
    if (report) present(this.key, report);
  }
}

/**
 * @param {string} key
 * @param {Report} report
 */
export function present(key, report) {
  if (waiting || key !== reading?.key) return; // the reading to come has the report
  const stopHadFocus = document.activeElement === byId("stop");
  setStatus(report.state, report.head, report.more, report.badge);
  byId("status").dataset.seconds = String(report.seconds);
  byId("again").hidden = !report.again;
  if (stopHadFocus && report.state !== "solving") byId("status").focus({ preventScroll: true });
  showPlan(key, report);
  if (report.state !== "solving" && report.priced < report.points && !plotting) plot(key, report.priced, report.points);
}

/**
 * @param {string} key
 * @param {number} priced
 * @param {number} points
 */
async function plot(key, priced, points) {
  const own = (plotting = { key, errand: new Errand() });
  await own.errand.run(async (program) => {
    for (let point = priced + 1; point <= points; point++) {
      const order = await desk.call("order", { key, point });
      const { standing } = await program.call("solve", { brief: true }, order.bytes);
      await desk.call("price", { key, point, standing });
      await drawCurve();
    }
  }).catch(() => {}); // the plan stands without it
  if (plotting === own) plotting = undefined;
  touch();
}

function stopPlotting() {
  plotting?.errand.stop();
  plotting = undefined;
}

/** @param {string} key */
function begin(key) {
  stopPlotting();
  search ??= new Search(key);
  byId("again").hidden = true;
  setStatus("solving", "Looking for a plan…");
}

/** Resolves once any search has ended, or has had long enough that its best plan so far must do. */
export const searched = () => Promise.race([search?.done, new Promise((over) => setTimeout(over, PATIENCE))]);

subscribers.reading.push(({ key, question, report, solve }) => {
  if (plotting?.key !== key) stopPlotting();
  if (search && search.key !== key) {
    search.stop();
    search = undefined;
  }
  byId("again").hidden = true;
  byId("plan").classList.add("stale");
  if (question) return setStatus("asking", question.head, question.text);
  if (solve || search) begin(key);
  if (report && (!search || report.state === "solving")) present(key, report);
});

onPress(byId("stop"), () => search?.stop());
onPress(byId("again"), () => {
  if (reading?.key) begin(reading.key);
  byId("stop").focus({ preventScroll: true });
});
