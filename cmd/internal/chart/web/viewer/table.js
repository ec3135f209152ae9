// The table of all jobs, and that of the machines' load.

import { add, byId, control, counted } from "chart/dom.js";

/**
 * @import { Field } from "chart/fields.js"
 * @import { Job, Plan } from "chart/plan.js"
 */

const PAGE_ROWS = 500, SAMPLE_ROWS = 30;
const LONG_CELL = 26; // a text of more letters may wrap
const byWords = new Intl.Collator(undefined, { numeric: true }).compare;

/** Lists the jobs, a page at a time. */
export class JobTable {
  #table = /** @type {HTMLTableElement} */ (byId("jobs"));
  #frame = byId("jobs-frame");
  #pages = /** @type {HTMLSelectElement} */ (byId("jobs-page"));
  /** @type {Field[]} */
  #fields = [];
  /** @type {Field[]} those that have room */
  #columns = [];
  /** @type {Job[]} in the plan's order */
  #jobs = [];
  /** @type {Job[]} as they are listed */
  #sorted = [];
  #sorting = { name: "", sign: 1 };
  #page = 0;
  /** @type {Job | undefined} */
  #chosen;

  /** @param {(job: Job) => void} choose */
  constructor(choose) {
    this.#pages.onchange = () => this.#turnTo(this.#pages.selectedIndex);
    control("jobs-all").onchange = () => this.fit();
    control("jobs-next").onclick = () => this.#turnTo((this.#page + 1) % this.#pages.length);
    this.#table.tBodies[0].onclick = ({ target }) => {
      const row = /** @type {Element} */ (target).closest("tr");
      if (row) choose(this.#sorted[this.#page * PAGE_ROWS + row.sectionRowIndex]);
    };
  }

  /**
   * @param {Plan} plan
   * @param {Field[]} fields
   * @param {boolean} keepPlace stay on the page, and with the sorting, that the user chose
   */
  show(plan, fields, keepPlace) {
    const { length } = plan.rows;
    if (!keepPlace) [this.#sorting, this.#page, this.#frame.scrollTop] = [{ name: "", sign: 1 }, 0, 0];
    [this.#fields, this.#jobs, this.#chosen] = [fields, plan.rows, undefined];
    byId("in-view").textContent = counted(length, "job");
    this.#pages.replaceChildren();
    for (let first = 0; first < length; first += PAGE_ROWS) {
      add(this.#pages, "option", {}, `${(first + 1).toLocaleString("en")} to ${Math.min(first + PAGE_ROWS, length).toLocaleString("en")}`);
    }
    byId("jobs-pages").hidden = length <= PAGE_ROWS;
    this.#page = Math.max(Math.min(this.#page, this.#pages.length - 1), 0);
    this.fit();
  }

  /**
   * Highlights a job's row, and scrolls the table, but not the page, to it.
   * @param {Job | undefined} job
   */
  mark(job) {
    this.#chosen = job;
    this.#table.querySelector(".current")?.classList.remove("current");
    const at = job ? this.#sorted.indexOf(job) : -1;
    if (at < 0) return;
    if (Math.floor(at / PAGE_ROWS) !== this.#page) this.#turnTo(Math.floor(at / PAGE_ROWS));
    const row = this.#table.tBodies[0].rows[at % PAGE_ROWS], frame = this.#frame, below = row.offsetTop - frame.scrollTop;
    row.classList.add("current");
    if (below < (this.#table.tHead?.offsetHeight ?? 0) || below + row.offsetHeight > frame.clientHeight) frame.scrollTop = row.offsetTop - frame.clientHeight / 3;
  }

  /** Leaves out the lesser columns if there is no room for all, unless the user asks for them. A sample of the rows decides. */
  fit() {
    const { scrollTop, scrollLeft } = this.#frame;
    this.#table.classList.remove("tight");
    this.#drawTitles(this.#fields);
    this.#fill(this.#jobs.slice(0, SAMPLE_ROWS));
    const tight = this.#table.offsetWidth > this.#frame.clientWidth;
    this.#table.classList.toggle("tight", tight);
    byId("jobs-all-label").hidden = !tight;
    if (tight && !control("jobs-all").checked) this.#drawTitles(this.#fields.filter(({ kind }) => !kind.includes("aside")));
    this.#sort();
    this.#frame.scrollTo(scrollLeft, scrollTop);
  }

  /** @param {Field[]} columns */
  #drawTitles(columns) {
    this.#columns = columns;
    const head = this.#table.createTHead();
    head.replaceChildren();
    const titles = add(head, "tr");
    for (const { name, kind } of columns) {
      add(add(titles, "th", { class: kind, scope: "col" }), "button", { type: "button", title: "Sort by this column" }, name).onclick = () => {
        // A third click brings back the plan's order.
        const { name: by, sign } = this.#sorting, first = kind === "cost" ? -1 : 1;
        this.#sorting = by !== name ? { name, sign: first } : { name: sign === first ? name : "", sign: -sign };
        this.#page = this.#frame.scrollTop = 0;
        this.#sort();
      };
    }
  }

  #sort() {
    const { name, sign } = this.#sorting, field = this.#fields.find((field) => field.name === name), value = field?.value;
    /** @type {(a: Job, b: Job) => number} */
    const compare = value ? (a, b) => Number(value(a) > value(b)) - Number(value(a) < value(b)) : (a, b) => byWords(field?.text(a) ?? "", field?.text(b) ?? "");
    this.#sorted = field ? this.#jobs.toSorted((a, b) => sign * compare(a, b)) : this.#jobs;
    this.#table.querySelectorAll("th").forEach((title, i) => {
      title.ariaSort = this.#columns[i] !== field ? null : sign > 0 ? "ascending" : "descending";
    });
    this.#drawRows();
  }

  /** @param {number} page */
  #turnTo(page) {
    this.#page = page;
    this.#frame.scrollTop = 0;
    this.#drawRows();
  }

  #drawRows() {
    this.#fill(this.#sorted.slice(this.#page * PAGE_ROWS, (this.#page + 1) * PAGE_ROWS));
    this.#pages.selectedIndex = this.#page;
  }

  /** @param {Job[]} jobs */
  #fill(jobs) {
    const rows = document.createElement("tbody");
    for (const job of jobs) {
      const row = add(rows, "tr", job === this.#chosen ? { class: "current" } : {});
      for (const { text, kind } of this.#columns) {
        const content = text(job), cell = add(row, "td", { class: content.length > LONG_CELL && /words|remark/.test(kind) ? kind + " long" : kind }, content);
        if (kind.endsWith("timing")) cell.dataset.timing = job.timing;
      }
    }
    this.#table.tBodies[0].replaceChildren(...rows.children);
  }
}

/** @param {Plan} plan */
export function drawLoad({ data: { load: { days = [], moreDays, shares } }, lanes }) {
  const table = byId("load-table");
  byId("load").hidden = !shares || days.length < 2; // the lanes have each machine's load in all
  byId("load-more").hidden = !moreDays;
  table.replaceChildren();
  if (!shares || days.length < 2) return;
  const titles = add(table, "tr");
  for (const title of ["Machine", "In all", ...days]) add(titles, "th", { scope: "col" }, title);
  for (const lane of lanes) {
    const row = add(table, "tr");
    add(row, "th", { scope: "row" }, lane.name);
    for (const { text, part } of shares[lane.number]) add(row, "td", {}, text).style.setProperty("--part", String(part));
  }
}
