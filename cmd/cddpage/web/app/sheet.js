// One table as the grid shows it: the file's cells under the planner's corrections, sorted and filtered for the eye.

/** @import { Aside, Column, TableView } from "./messages.js" */

const SEPARATOR = "\x1f", SPARE_COLUMNS = 2, MOST_COLUMNS = 200, TOP_ROWS = 30;

/** @param {number} column from 0 */
export function letters(column) {
  let name = "";
  for (let n = column + 1; n > 0; n = Math.floor((n - 1) / 26)) name = String.fromCharCode(65 + (n - 1) % 26) + name;
  return name;
}

export class Sheet {
  /** @type {string[][]} the file's lines */
  #lines;
  #fileWidth = 0;
  /** @type {Map<string, string>} edits that the desk has yet to answer */
  #unanswered = new Map();
  /** @type {Map<number, number>} each row's number, by its id */
  #numbers = new Map();
  /** @type {number[]} the ids of all rows, in the table's order */
  all = [];
  /** @type {number[]} and of those on show */
  rows = [];
  width = 0;
  /** @type {Column[]} */
  columns = [];
  /** @type {Map<number, Aside>} */
  asides = new Map();
  /** @type {{column: number, falling: boolean} | undefined} */
  sorting;
  filter = { text: "", column: -1 };
  /** Where the grid was when another table took its place. */
  place = { row: 0, column: 0, top: 0, left: 0 };

  /**
   * @param {TableView} table
   * @param {string[]} lines
   */
  constructor(table, lines) {
    this.#lines = lines.map((line) => line.split(SEPARATOR));
    for (const cells of this.#lines) this.#fileWidth = Math.max(this.#fileWidth, cells.findLastIndex(Boolean) + 1);
    this.table = table;
    this.update(table, true);
  }

  /**
   * As in a spreadsheet, a row stays where it is until the table is sorted or filtered again.
   * @param {TableView} table
   * @param {boolean} answered all edits are in it
   */
  update(table, answered) {
    const before = this.#numbers;
    this.table = table;
    this.all = (table.rows ?? []).flatMap(([from, to]) => Array.from({ length: to - from + 1 }, (_, i) => from + i));
    this.#numbers = new Map(this.all.map((id, i) => [id, i + 1]));
    if (answered) this.#unanswered.clear();
    let width = this.#fileWidth;
    for (const cells of Object.values(table.cells ?? {})) for (const column in cells) width = Math.max(width, Number(column) + 1);
    this.width = table.rows ? Math.min(width + SPARE_COLUMNS, MOST_COLUMNS) : 0;
    if (!this.sorting && !this.filter.text) return void (this.rows = this.all);
    /** @type {Map<number, number[]>} new rows, by the old one above them */
    const added = new Map([[0, []]]), shown = new Set(this.rows);
    let above = 0;
    for (const id of this.all) {
      if (shown.has(id)) added.set(above = id, []);
      else if (!before.has(id)) added.get(above)?.push(id);
    }
    this.rows = [0, ...this.rows].flatMap((id) => [...this.#numbers.has(id) ? [id] : [], ...added.get(id) ?? []]);
  }

  /** @param {number} id */
  number(id) {
    return this.#numbers.get(id) ?? 0;
  }

  /**
   * @param {number} id
   * @param {number} column
   */
  text(id, column) {
    const sent = this.#unanswered.size ? this.#unanswered.get(`${id} ${column}`) : undefined;
    return sent ?? this.table.cells?.[id]?.[column] ?? this.#lines[id - 1]?.[column] ?? "";
  }

  /**
   * @param {number} id
   * @param {number} column
   */
  isEdited(id, column) {
    return this.table.cells?.[id]?.[column] !== undefined;
  }

  /** @param {{row: number, column: number, text: string}[]} edits */
  expect(edits) {
    for (const { row, column, text } of edits) this.#unanswered.set(`${row} ${column}`, text);
  }

  /** @param {number} id */
  filled(id) {
    let count = 0;
    for (let column = 0; column < this.width; column++) if (this.text(id, column)) count++;
    return count;
  }

  /** Returns the row of headings: the reader's, or for a table that it has not described, the first of the fullest. */
  header() {
    const top = this.all.slice(0, TOP_ROWS), counts = top.map((id) => this.filled(id));
    const read = [...this.asides.values()].find(({ kind }) => kind === "heading")?.row;
    return read ?? (this.columns.length ? 0 : top[counts.indexOf(Math.max(...counts))] ?? 0);
  }

  /** Parts the rows into those down to the headings, those below that pass the filter, and the blank ones at the end. */
  parts() {
    let first = this.number(this.header());
    while (this.asides.get(this.all[first])?.kind === "heading") first++;
    const end = Math.max(this.all.findLastIndex((id) => this.filled(id)) + 1, first), wanted = this.filter.text.toLowerCase();
    const columns = this.filter.column < 0 ? [...Array(this.width).keys()] : [this.filter.column], all = this.all.slice(first, end).filter((id) => this.filled(id));
    const body = wanted ? all.filter((id) => columns.some((column) => this.text(id, column).toLowerCase().includes(wanted))) : all;
    return { top: this.all.slice(0, first), body, blank: this.all.slice(end), count: all.length };
  }

  /**
   * Returns the cells on show that hold a text: first the names that are just that, then other such cells, then the rest.
   * @param {string} text
   */
  find(text) {
    const wanted = text.trim().toLowerCase();
    /** @type {{row: number, column: number}[][]} */
    const ranks = [[], [], []];
    for (let row = 0; wanted && row < this.rows.length; row++) {
      for (let column = 0; column < this.width; column++) {
        const cell = this.text(this.rows[row], column).toLowerCase();
        if (cell.includes(wanted)) ranks[cell !== wanted ? 2 : ["name", "steps-of"].includes(this.columns[column]?.role) ? 0 : 1].push({ row, column });
      }
    }
    return ranks.flat();
  }
}
