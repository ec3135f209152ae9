// Finds jobs by any of their words.

import { byId, control } from "chart/dom.js";

/**
 * @import { Field } from "chart/fields.js"
 * @import { Job, Plan } from "chart/plan.js"
 */

/** @param {string} text */
const fold = (text) => (/[^ -~]/.test(text) ? text.normalize("NFD").replace(/\p{M}/gu, "") : text).trim().toLowerCase();

/**
 * Returns the texts to search, a column at a time, with the names first. Then come the columns that tell most jobs apart,
 * so that an order's number is found before an equal quantity.
 * @type {(plan: Plan, fields: Field[]) => string[][]}
 */
const columnsOf = (plan, fields) => {
  const [names, ...others] = fields.filter(({ kind }) => kind.includes("words")).map(({ text }) => plan.rows.map((job) => fold(text(job))));
  const orders = plan.has("orders") ? [plan.rows.map((job) => fold(plan.text("orders", job)))] : [];
  const ranked = others.map((cells) => ({ cells, variety: new Set(cells).size })).sort((a, b) => b.variety - a.variety);
  return [...orders, names, ...ranked.map(({ cells }) => cells)];
};

/**
 * Returns the rows that match, best first: a whole cell, then a whole word or number in one, then any part.
 * @type {(columns: string[][], wanted: string) => number[]}
 */
const matchingRows = (columns, wanted) => {
  const escaped = wanted.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"), kind = /^\d+$/.test(wanted) ? "\\d" : "[\\p{L}\\d]";
  const word = new RegExp(`(?<!${kind})0*${escaped}(?!${kind})`, "u");
  /** @type {number[][]} */
  const [cells, words, parts] = [[], [], []];
  for (const column of columns) {
    column.forEach((cell, row) => {
      if (cell.includes(wanted)) (cell === wanted ? cells : word.test(cell) ? words : parts).push(row);
    });
  }
  return [...new Set([...cells, ...words, ...parts])];
};

/** The field for finding, with its count and its buttons. */
export class Finder {
  #field = control("find");
  #reveal;
  /** @type {{plan: Plan, fields: Field[], columns?: string[][]} | undefined} */
  #among;
  /** @type {Job[]} */
  #matches = [];
  #at = 0;

  /** @param {(job: Job | undefined) => void} reveal */
  constructor(reveal) {
    this.#reveal = reveal;
    this.#field.oninput = () => {
      this.#search();
      this.#step(0);
    };
    this.#field.onkeydown = ({ key, shiftKey }) => {
      if (key === "Enter") this.#step(shiftKey ? -1 : 1);
    };
    byId("find-next").onclick = () => this.#step(1);
    byId("find-back").onclick = () => this.#step(-1);
  }

  /**
   * Searches another plan, and leaves the view where it is.
   * @param {Plan} plan
   * @param {Field[]} fields
   * @param {Job | undefined} chosen
   */
  show(plan, fields, chosen) {
    this.#among = { plan, fields };
    this.#search();
    this.#at = chosen ? this.#matches.indexOf(chosen) : -1;
    this.#tell();
  }

  #search() {
    const among = this.#among, wanted = fold(this.#field.value);
    this.#matches = among && wanted ? matchingRows(among.columns ??= columnsOf(among.plan, among.fields), wanted).map((row) => among.plan.rows[row]) : [];
    this.#at = 0;
  }

  /** @param {number} by */
  #step(by) {
    const { length } = this.#matches;
    this.#at = length && (Math.max(this.#at + by, -1) + length) % length;
    this.#tell();
    this.#reveal(this.#matches[this.#at]);
  }

  #tell() {
    const { length } = this.#matches;
    byId("find-count").textContent = !this.#field.value.trim() ? "" : !length ? "No match" : this.#at < 0 ? `${length} found` : `${this.#at + 1} of ${length}`;
    byId("find-steps").hidden = length < (this.#at < 0 ? 1 : 2);
  }
}
