// The table of all jobs, and that of the machines' load.

import { add, addSwatch, byId, control, counted } from "chart/dom.js";

/**
 * @import { Field } from "chart/fields.js"
 * @import { Job, Plan } from "chart/plan.js"
 */

const PAGE_ROWS = 500;
const LONG_CELL = 26; // a text of more letters may wrap
const byWords = new Intl.Collator(undefined, { numeric: true }).compare;

/** Lists the jobs, a page at a time. */
export class JobTable {
  #table = /** @type {HTMLTableElement} */ (byId("jobs"));
  #frame = byId("jobs-frame");
  #pages = /** @type {HTMLSelectElement} */ (byId("jobs-page"));
  /** @type {Field[]} */
  #fields = [];
  /** @type {Job[]} in the plan's order, and as they are listed */
  #jobs = [];
  /** @type {Job[]} */
  #sorted = [];
  #sorting = { name: "", sign: 1 };
  #page = 0;
  /** @type {Job | undefined} */
  #chosen;

  /** @param {(job: Job) => void} choose */
  constructor(choose) {
    this.#pages.onchange = () => this.#turnTo(this.#pages.selectedIndex);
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
    this.#drawTitles();
    this.#sort();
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

  /** Leaves out the lesser columns if there is no room for all. */
  fit() {
    this.#table.classList.remove("tight");
    this.#table.classList.toggle("tight", this.#table.offsetWidth > this.#frame.clientWidth);
  }

  #drawTitles() {
    const head = this.#table.createTHead();
    head.replaceChildren();
    const titles = add(head, "tr");
    for (const { name, kind } of this.#fields) {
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
      title.ariaSort = this.#fields[i] !== field ? null : sign > 0 ? "ascending" : "descending";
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
    const [body] = this.#table.tBodies, rows = document.createElement("tbody");
    for (const job of this.#sorted.slice(this.#page * PAGE_ROWS, (this.#page + 1) * PAGE_ROWS)) {
      const row = add(rows, "tr", job === this.#chosen ? { class: "current" } : {});
      for (const { text, kind } of this.#fields) {
        const content = text(job), cell = add(row, "td", { class: content.length > LONG_CELL && /words|remark/.test(kind) ? kind + " long" : kind }, content);
        if (kind.endsWith("timing")) cell.prepend(addSwatch(cell, job.timing));
      }
    }
    body.replaceChildren(...rows.children);
    this.#pages.selectedIndex = this.#page;
    this.fit();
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
